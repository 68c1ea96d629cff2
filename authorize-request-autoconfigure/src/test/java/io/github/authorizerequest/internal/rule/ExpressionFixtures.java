package io.github.authorizerequest.internal.rule;

import java.io.Serializable;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.HeaderLogin;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Beans for tests of expressions.
 */
public final class ExpressionFixtures {

	private ExpressionFixtures() {
	}

	@Configuration(proxyBeanMethods = false)
	public static class Security {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/url/{id}")
					.access(rules.access("${rule}"))
					.requestMatchers("/unknown")
					.access(rules.access("#id != '1'"))
					.anyRequest()
					.permitAll())
				.build();
		}

		@Bean
		Checks checks() {
			return new Checks();
		}

		@Bean
		@Scope("prototype")
		Once once() {
			return new Once();
		}

	}

	static class Once {

		private boolean used;

		public boolean first() {
			this.used = !this.used;
			return this.used;
		}

	}

	static class Checks implements PermissionEvaluator {

		public boolean isNamed(Authentication caller, Object name) {
			return caller.getName().equals(name);
		}

		public AuthorizationResult result(String name) {
			return new AuthorizationDecision(name.equals("bob"));
		}

		public Boolean nullForAlice(String name) {
			return name.equals("alice") ? null : false;
		}

		public boolean failsForAlice(String name) {
			if (name.equals("alice")) {
				throw new IllegalStateException("broken\nFORGED");
			}
			return false;
		}

		public boolean refuses() {
			throw new AuthorizationDeniedException("no", new AuthorizationDecision(true) {
				@Override
				public boolean isGranted() {
					return false;
				}
			});
		}

		@Override
		public boolean hasPermission(Authentication caller, Object target, Object permission) {
			return isNamed(caller, target);
		}

		@Override
		public boolean hasPermission(Authentication caller, Serializable id, String type, Object permission) {
			return isNamed(caller, id);
		}

	}

}
