package io.github.authorizerequest;

import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;

import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.util.matcher.RequestMatcher;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class AuthorizeRequestRulesTests {

	@Test
	void anImplementationOfTheFirstReleaseCompilesAndNamesWhatItLacks() {
		assertThatExceptionOfType(UnsupportedOperationException.class)
			.isThrownBy(() -> new FirstRelease().accessMap(Map.of()))
			.withMessage(FirstRelease.class.getName() + " does not implement accessMap(callers)");
	}

	/**
	 * Has the methods of 0.1.0 and must never need another.
	 */
	static class FirstRelease implements AuthorizeRequestRules {

		@Override
		public AuthorizationManager<RequestAuthorizationContext> access(String rule) {
			return SingleResultAuthorizationManager.denyAll();
		}

		@Override
		public RequestMatcher annotatedHandlers() {
			return (request) -> false;
		}

		@Override
		public boolean canAccess(Authentication authentication, String method, String path) {
			return false;
		}

		@Override
		public AccessMap accessMap() {
			return new AccessMap(List.of(), List.of());
		}

	}

}
