package io.github.authorizerequest;

import java.lang.reflect.Field;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import org.junit.jupiter.api.Test;

import org.springframework.util.ReflectionUtils;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

class ArchitectureTests {

	private static final String ROOT = "io.github.authorizerequest";

	private final JavaClasses classes = new ClassFileImporter().withImportOption(new ImportOption.DoNotIncludeTests())
		.importPackages(ROOT);

	@Test
	void packagesDependInOneDirection() {
		Architectures.layeredArchitecture()
			.consideringOnlyDependenciesInLayers()
			.ensureAllClassesAreContainedInArchitecture()
			.layer("snapshot")
			.definedBy(ROOT + ".internal.snapshot")
			.layer("api")
			.definedBy(ROOT)
			.layer("expression")
			.definedBy(ROOT + ".internal.expression")
			.layer("mvc")
			.definedBy(ROOT + ".internal.mvc")
			.layer("voting")
			.definedBy(ROOT + ".internal.voting")
			.layer("report")
			.definedBy(ROOT + ".internal.report")
			.layer("wiring")
			.definedBy(ROOT + ".autoconfigure")
			.whereLayer("snapshot")
			.mayNotAccessAnyLayer()
			.whereLayer("api")
			.mayOnlyAccessLayers("snapshot")
			.whereLayer("expression")
			.mayOnlyAccessLayers("api")
			.whereLayer("mvc")
			.mayOnlyAccessLayers("api", "expression")
			.whereLayer("voting")
			.mayOnlyAccessLayers("expression")
			.whereLayer("report")
			.mayOnlyAccessLayers("api", "expression", "mvc")
			.check(this.classes);
	}

	@Test
	void expressionsKnowNothingOfMvc() {
		noClasses().that()
			.resideInAPackage("..expression")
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
	void nothingReadsAFieldByReflection() {
		// The exception reads the application's public constants that a rule names.
		noClasses().that()
			.doNotHaveSimpleName("Constants")
			.should()
			.callMethod(Field.class, "get", Object.class)
			.orShould()
			.callMethod(ReflectionUtils.class, "getField", Field.class, Object.class)
			.check(this.classes);
	}

	@Test
	void thePublicSurfaceIsTheDocumentedOne() {
		assertThat(this.classes.stream()
			.filter((type) -> type.getModifiers().contains(JavaModifier.PUBLIC)
					&& !type.getPackageName().contains("internal"))
			.map((type) -> type.getSimpleName())).containsExactlyInAnyOrder("AuthorizeRequest", "AuthorizeRequestRules",
					"AccessMap", "Route", "Kind", "Access", "Verdict", "AuthorizeRequestAutoConfiguration",
					"AuthorizeRequestPropertiesAutoConfiguration", "UnenforcedRulesAutoConfiguration");
	}

}
