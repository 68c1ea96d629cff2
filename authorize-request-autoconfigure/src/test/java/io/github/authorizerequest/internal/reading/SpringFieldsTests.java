package io.github.authorizerequest.internal.reading;

import java.util.Set;

import org.junit.jupiter.api.Test;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class SpringFieldsTests {

	@Test
	void aFieldThatHasMovedIsAnErrorThatNamesIt() {
		Object manager = AuthorityAuthorizationManager.hasRole("A");
		assertThat(SpringFields.<Set<String>>get(manager, "authorities")).containsExactly("ROLE_A");
		assertThatIllegalStateException().isThrownBy(() -> SpringFields.get(manager, "delegate.moved"))
			.withMessageEndingWith(".AuthoritiesAuthorizationManager has no field 'moved'");
	}

	@Test
	void theFieldsHaveHints() {
		RuntimeHints hints = new RuntimeHints();
		new SpringFields().registerHints(hints, getClass().getClassLoader());
		assertThat(RuntimeHintsPredicates.reflection()
			.onFieldAccess(RequestMatcherDelegatingAuthorizationManager.class, "mappings")).accepts(hints);
	}

}
