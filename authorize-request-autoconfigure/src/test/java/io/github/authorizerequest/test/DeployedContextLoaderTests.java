package io.github.authorizerequest.test;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.UseMainMethod;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.util.ClassUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/**
 * Lays a build's output out in a temporary folder, and starts a test's context on it.
 */
class DeployedContextLoaderTests {

	private static final String MAVEN = "app/target/test-classes, app/target/test-classes, app/target/classes, "
			+ "common/target/classes";

	@TempDir
	private Path checkout;

	private final List<URL> classPath = new ArrayList<>();

	@ParameterizedTest
	@CsvSource({ MAVEN, "app/target/test-classes, common-1.0-tests.jar, app/target/classes, common-1.0.jar",
			"app/build/classes/java/test, app/build/resources/test, app/build/resources/main, common/build/libs/common.jar",
			"app/build/classes/kotlin/integrationTest, app/build/resources/integrationTest, app/build/resources/main, common.jar",
			"app/build/classes/java/testFixtures, common-test-fixtures.jar, app/build/classes/java/main, common.jar",
			"app/out/test/classes, app/out/test/resources, app/out/production/resources, common/out/production/resources",
			"app/bin/test, app/bin/test, app/bin/main, common/bin/main",
			"my test/test-classes/app/target/test-classes, my test/test-classes/app/target/test-classes, "
					+ "my test/test-classes/app/target/classes, my test/test-classes/common/target/classes" })
	void theContextHasTheSettingsAndComponentsOfEachModuleAndNoneOfTheTests(String testClasses, String testResources,
			String main, String sibling) throws IOException {
		build(testClasses, testResources, main, sibling);
		start(Deployed.class, DeployedContextLoaderTests::isAsDeployed);
	}

	@Test
	void anOrdinaryTestHasThoseOfTheTests() throws IOException {
		buildWithMaven();
		start(Ordinary.class, (context) -> {
			assertThat(settings(context)).containsExactly("test", "test", "test", "sibling");
			assertThat(context.getBeanNamesForType(OfTests.class)).hasSize(1);
		});
	}

	@Test
	void itAlsoHoldsThroughTheMainMethod() throws IOException {
		buildWithMaven();
		start(ThroughMain.class, DeployedContextLoaderTests::isAsDeployed);
	}

	@Test
	void whatTheTestNamesStillApplies() throws IOException {
		buildWithMaven();
		start(WithItsOwn.class, (context) -> {
			assertThat(settings(context)).containsExactly("inline", "test", "main", "sibling");
			assertThat(context.getBeanNamesForType(OfTests.class)).hasSize(1);
			assertThat(context.getResource("classpath:rows.sql").exists()).isTrue();
		});
	}

	@Test
	void aTestInAFolderOfUnknownKindIsRefused() throws Exception {
		put("compiled", classFile(Ordinary.class), bytes(Ordinary.class));
		try (URLClassLoader loader = new URLClassLoader(this.classPath.toArray(URL[]::new), null)) {
			MergedContextConfiguration test = new MergedContextConfiguration(loader.loadClass(Ordinary.class.getName()),
					null, new Class<?>[] { Shop.class }, null, new DeployedContextLoader());
			assertThatIllegalStateException().isThrownBy(() -> new DeployedResources(test))
				.withMessageContainingAll("cannot tell the tests from what is deployed", "/compiled/");
		}
	}

	private static void isAsDeployed(ApplicationContext context) {
		assertThat(settings(context)).containsExactly("main", null, "main", "sibling");
		assertThat(context.getBeansOfType(Part.class).values()).extracting(Object::getClass)
			.containsExactlyInAnyOrder(OfMain.class, OfSibling.class);
	}

	private static List<String> settings(ApplicationContext context) {
		return Stream.of("shop.base", "shop.profile", "shop.imported", "shop.shared")
			.map(context.getEnvironment()::getProperty)
			.toList();
	}

	private void buildWithMaven() throws IOException {
		String[] folders = MAVEN.split(", ");
		build(folders[0], folders[1], folders[2], folders[3]);
	}

	private void build(String testClasses, String testResources, String main, String sibling) throws IOException {
		String imports = "\nspring.config.import=classpath:imported.properties";
		put(testClasses, classFile(OfTests.class), bytes(OfTests.class));
		put(testResources, "application.properties", ("shop.base=test" + imports).getBytes());
		put(testResources, "application-prod.properties", "shop.profile=test".getBytes());
		put(testResources, "imported.properties", "shop.imported=test".getBytes());
		put(testResources, "rows.sql", new byte[0]);
		put(main, classFile(OfMain.class), bytes(OfMain.class));
		put(main, "application.properties", ("shop.base=main" + imports).getBytes());
		put(main, "imported.properties", "shop.imported=main".getBytes());
		put(sibling, classFile(OfSibling.class), bytes(OfSibling.class));
		put(sibling, "application.yml", "shop.shared: sibling".getBytes());
	}

	private void put(String entry, String name, byte[] content) throws IOException {
		Path root = this.checkout.resolve(entry);
		if (entry.endsWith(".jar")) {
			Files.createDirectories(root.getParent());
			try (FileSystem jar = FileSystems.newFileSystem(root, Map.of("create", "true"))) {
				write(jar.getPath("/", name), content);
			}
		}
		else {
			write(root.resolve(name), content);
		}
		this.classPath.add(root.toUri().toURL());
	}

	private static void write(Path file, byte[] content) throws IOException {
		Files.createDirectories(file.getParent());
		Files.write(file, content);
	}

	private static String classFile(Class<?> type) {
		return ClassUtils.convertClassNameToResourcePath(type.getName()) + ".class";
	}

	private static byte[] bytes(Class<?> type) throws IOException {
		try (InputStream in = type.getResourceAsStream("/" + classFile(type))) {
			return in.readAllBytes();
		}
	}

	private void start(Class<?> test, Consumer<ApplicationContext> check) throws IOException {
		ClassLoader own = Thread.currentThread().getContextClassLoader();
		try (URLClassLoader loader = new URLClassLoader(this.classPath.toArray(URL[]::new), own)) {
			Thread.currentThread().setContextClassLoader(loader);
			TestContext context = new TestContextManager(test).getTestContext();
			try {
				check.accept(context.getApplicationContext());
			}
			finally {
				context.markApplicationContextDirty(null);
			}
		}
		finally {
			Thread.currentThread().setContextClassLoader(own);
		}
	}

	@SpringBootTest(classes = Shop.class, webEnvironment = WebEnvironment.NONE)
	@ActiveProfiles("prod")
	static class Ordinary {

	}

	@ContextConfiguration(loader = DeployedContextLoader.class)
	static class Deployed extends Ordinary {

	}

	@SpringBootTest(classes = Shop.class, webEnvironment = WebEnvironment.NONE, useMainMethod = UseMainMethod.ALWAYS)
	static class ThroughMain extends Deployed {

	}

	@TestPropertySource(locations = "classpath:application-prod.properties", properties = "shop.base=inline")
	@Import(OfTests.class)
	static class WithItsOwn extends Deployed {

	}

	/**
	 * A scan of its own, which Boot's filters for tests do not reach.
	 */
	@SpringBootConfiguration
	@ComponentScan(useDefaultFilters = false,
			includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Part.class))
	static class Shop {

		public static void main(String[] args) {
			SpringApplication.run(Shop.class, args);
		}

	}

	interface Part {

	}

	static class OfMain implements Part {

	}

	static class OfSibling implements Part {

	}

	static class OfTests implements Part {

	}

}
