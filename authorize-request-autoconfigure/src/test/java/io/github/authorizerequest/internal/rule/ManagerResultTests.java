package io.github.authorizerequest.internal.rule;

import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Page;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.BeanUtils;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.ClassUtils;

class ManagerResultTests {

	private static final String SCOPES = "org.springframework.security.oauth2.core.authorization.DefaultOAuth2AuthorizationManagerFactory";

	@ParameterizedTest
	@ValueSource(strings = { "@oauth2.hasScope('read')", "@oauth2.hasAnyScope('read', 'all')",
			"hasRole('A') or @oauth2.hasScope('read')", "!@oauth2.hasScope('write')",
			"true ? @oauth2.hasScope('read') : false", "(true and @oauth2.hasScope('re' + 'ad')) == true" })
	void aManagerThatABeanGivesIsAsked(String rule) {
		Assumptions.assumeTrue(ClassUtils.isPresent(SCOPES, null), "Spring Security 7.0 has no factory for scopes");
		Object factory = BeanUtils.instantiateClass(ClassUtils.resolveClassName(SCOPES, null));
		try (App app = app(rule).withBean("oauth2", Object.class, factory).start()) {
			app.guards("/page", "SCOPE_read", "SCOPE_write");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "@managers.header()", "!!@managers.header()", "!@managers.header() or true",
			"(!@managers.header() or true) == true" })
	void aManagerGetsTheRequestAndDeniesIfItAbstains(String rule) {
		try (App app = app(rule).start()) {
			app.allows("USER", "/page", "X-Pass", "yes");
			app.denies("USER", "/page");
		}
	}

	private static App app(String rule) {
		return App.of(Page.class).withBean("managers", Managers.class, new Managers()).with("rule=" + rule);
	}

	public static class Managers {

		public AuthorizationManager<RequestAuthorizationContext> header() {
			return (caller, context) -> (context.getRequest().getHeader("X-Pass") != null)
					? new AuthorizationDecision(true) : null;
		}

	}

}
