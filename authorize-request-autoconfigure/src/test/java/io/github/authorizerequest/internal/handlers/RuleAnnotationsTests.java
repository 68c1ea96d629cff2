package io.github.authorizerequest.internal.handlers;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.OverridingClassLoader;

import static org.assertj.core.api.Assertions.assertThat;

class RuleAnnotationsTests {

	@ParameterizedTest
	@CsvSource({ "both,0", "twice,2", "repeated,2", "misspelt,1" })
	void findsRulesInAnnotationsThatItHasNeverSeen(String method, int rules) throws Exception {
		// What is known of a class is kept for as long as it lives, so these are new
		// ones.
		ClassLoader fresh = new OverridingClassLoader(getClass().getClassLoader()) {
			@Override
			protected boolean isEligibleForOverriding(String name) {
				return name.startsWith(RuleFindingTests.class.getName());
			}
		};
		Class<?> controller = fresh.loadClass(InheritanceFixtures.Competing.class.getName());
		assertThat(RuleAnnotations.on(controller.getDeclaredMethod(method))).hasSize(rules);
		assertThat(RuleAnnotations.declaredBy(controller)).filteredOn(controller.getDeclaredMethod(method)::equals)
			.hasSize(Math.min(rules, 1));
	}

}
