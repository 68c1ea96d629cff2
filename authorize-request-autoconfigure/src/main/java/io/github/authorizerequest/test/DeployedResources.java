package io.github.authorizerequest.test;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * The class path without the settings and components of the tests. Their other files,
 * such as the scripts that fill a test database, are still found.
 */
final class DeployedResources extends PathMatchingResourcePatternResolver {

	/**
	 * How an entry of the class path ends if it holds tests: Maven's folder, those of
	 * Gradle and Eclipse for a source set, IntelliJ's, and another module's test jar.
	 */
	private static final Pattern TEST_OUTPUT = Pattern
		.compile("(/test-classes|/(classes/\\w+|resources|bin)/(test|test[A-Z]\\w*|\\w+Test)"
				+ "|/out/test/[^/]+|-(tests|test-fixtures)\\.jar!)$");

	private static final Pattern SETTINGS = Pattern.compile("\\.(properties|ya?ml)$");

	private final ResourcePatternResolver deployed = new PathMatchingResourcePatternResolver(
			new WithoutTests(getClassLoader()));

	private final List<String> testPropertySources;

	DeployedResources(MergedContextConfiguration test) {
		String name = ClassUtils.convertClassNameToResourcePath(test.getTestClass().getName()) + ".class";
		URL own = test.getTestClass().getResource("/" + name);
		Assert.state(own != null && isOfTests(own, name),
				() -> "DeployedContextLoader cannot tell the tests from what is deployed, because this test is at "
						+ own + ". It knows the usual folders of Maven and Gradle, such as target/test-classes and "
						+ "build/classes/java/test.");
		this.testPropertySources = test.getPropertySourceDescriptors()
			.stream()
			.flatMap((source) -> source.locations().stream())
			.toList();
	}

	@Override
	public Resource getResource(String location) {
		if (!this.testPropertySources.contains(location)
				&& this.deployed.getResource(location) instanceof ClassPathResource file
				&& (file.exists() || isApplicationSettings(location))) {
			return file;
		}
		return super.getResource(location);
	}

	@Override
	public Resource[] getResources(String pattern) throws IOException {
		return (pattern.endsWith(".class") || isApplicationSettings(pattern)) ? this.deployed.getResources(pattern)
				: super.getResources(pattern);
	}

	private boolean isApplicationSettings(String location) {
		return SETTINGS.matcher(location).find() && !this.testPropertySources.contains(location);
	}

	// Only the entry of the class path counts, so neither the folder of the checkout nor
	// a package that is named "test" can mislead.
	private static boolean isOfTests(URL resource, String name) {
		String entry = resource.toString();
		for (int i = 0; i <= StringUtils.countOccurrencesOf(name, "/"); i++) {
			entry = entry.substring(0, Math.max(entry.lastIndexOf('/'), 0));
		}
		return TEST_OUTPUT.matcher(entry).find();
	}

	/**
	 * Finds files only. The context keeps its own class loader, since a proxy that
	 * another loader defines cannot override package-private methods.
	 */
	private static final class WithoutTests extends ClassLoader {

		WithoutTests(@Nullable ClassLoader parent) {
			super(parent);
		}

		@Override
		public @Nullable URL getResource(String name) {
			try {
				Enumeration<URL> copies = getResources(name);
				return copies.hasMoreElements() ? copies.nextElement() : null;
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		}

		@Override
		public Enumeration<URL> getResources(String name) throws IOException {
			List<URL> copies = Collections.list(super.getResources(name));
			copies.removeIf((copy) -> isOfTests(copy, name));
			return Collections.enumeration(copies);
		}

	}

}
