package io.github.authorizerequest;

import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

import org.springframework.util.ReflectionUtils;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

class ArchitectureTests {

	private static final String ROOT = "io.github.authorizerequest";

	private final JavaClasses classes = new ClassFileImporter().withImportOption(new ImportOption.DoNotIncludeTests())
		.importPackages(ROOT);

	/** Each package may use only those before it. */
	private static final List<String> ORDER = List.of("snapshot", "api", "rule", "language", "voting", "servlet",
			"handlers", "enforce", "url", "formula", "reading", "methodsecurity", "startup", "routes", "findings",
			"map", "review", "sweep", "endpoint", "integration", "autoconfigure", "test");

	@Test
	void packagesDependInOneDirection() {
		assertThat(this.classes.stream().map(ArchitectureTests::job).distinct())
			.containsExactlyInAnyOrderElementsOf(ORDER);
		assertThat(this.classes.stream()
			.flatMap((type) -> type.getDirectDependenciesFromSelf().stream())
			.filter((use) -> ORDER.indexOf(job(use.getTargetClass())) > ORDER.indexOf(job(use.getOriginClass())))
			.map((use) -> use.getDescription())).isEmpty();
	}

	private static String job(JavaClass type) {
		String name = type.getPackageName();
		return name.equals(ROOT) ? "api" : name.replace(ROOT + ".internal.", "").replace(ROOT + ".", "");
	}

	@Test
	void rulesKnowNothingOfMvc() {
		noClasses().that()
			.resideInAnyPackage("..internal.rule", "..internal.language")
			.should()
			.dependOnClassesThat()
			.resideInAPackage("org.springframework.web..")
			.check(this.classes);
	}

	@Test
	void onlyVotingUsesDeprecatedTypes() {
		noClasses().that()
			.resideOutsideOfPackage("..voting")
			.and()
			.doNotHaveSimpleName("VotingConfiguration")
			.should()
			.dependOnClassesThat()
			.areAnnotatedWith(Deprecated.class)
			.check(this.classes);
	}

	@Test
	void onlyTheMapReadsSpringsFields() {
		// Constants reads the application's public constants that a rule names.
		noClasses().that()
			.doNotHaveSimpleName("Constants")
			.and()
			.doNotHaveSimpleName("SpringFields")
			.should()
			.callMethod(Field.class, "get", Object.class)
			.orShould()
			.callMethod(ReflectionUtils.class, "getField", Field.class, Object.class)
			.check(this.classes);
	}

	// A new component would break a record pattern, which japicmp does not notice.
	@Test
	void theReleasedRecordsKeepTheirComponents() {
		assertThat(Stream.of(AccessMap.class, AccessMap.Route.class, AccessMap.Access.class)
			.map((type) -> Stream.of(type.getRecordComponents())
				.map(RecordComponent::getName)
				.collect(Collectors.joining(" "))))
			.containsExactly("callers routes",
					"verb path conditions handler rule declaredAt exempt access kind methodSecurity urlRule note",
					"urlRules handlerRule methodSecurity");
	}

	@Test
	void thePublicSurfaceIsTheDocumentedOne() {
		assertThat(this.classes.stream()
			.filter((type) -> type.getModifiers().contains(JavaModifier.PUBLIC)
					&& !type.getPackageName().contains("internal"))
			.map((type) -> type.getSimpleName())).containsExactlyInAnyOrder("AuthorizeRequest", "AuthorizeRequestRules",
					"StandaloneRules", "AccessSweep", "DeployedContextLoader", "AccessMapCallers", "AccessReview",
					"Finding", "AccessMap", "Route", "Kind", "Access", "Verdict", "AuthorizeRequestAutoConfiguration",
					"AuthorizeRequestPropertiesAutoConfiguration", "UnenforcedRulesAutoConfiguration");
	}

}
