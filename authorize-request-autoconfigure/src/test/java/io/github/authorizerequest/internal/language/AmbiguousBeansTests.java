package io.github.authorizerequest.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import io.github.authorizerequest.internal.rule.DecisionStrategy;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.expression.SecurityExpressionOperations;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

import static org.assertj.core.api.Assertions.assertThat;

class AmbiguousBeansTests {

	private final List<Problem> problems = new ArrayList<>();

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			RoleHierarchy | hasRole('A')
			RoleHierarchy | !hasAuthority(#name)
			GrantedAuthorityDefaults | true and #root.hasAnyRole('A')
			AuthorizationManagerFactory | permitAll
			AuthorizationManagerFactory | authenticated
			AuthorizationManagerFactory | hasRole('A')
			SecurityExpressionHandler | true
			""")
	void aRuleThatNeedsTheBeanIsRefused(String type, String rule) {
		assertThat(grants(type, rule)).isFalse();
		assertThat(this.problems).singleElement()
			.extracting(Problem::message)
			.isEqualTo("this needs one " + type + " bean, and there are several (one, two); mark exactly one @Primary");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			RoleHierarchy | isAuthenticated()
			GrantedAuthorityDefaults | hasAuthority('ROLE_A')
			AuthorizationManagerFactory | authentication.name.startsWith('a')
			""")
	void anyOtherRuleWorks(String type, String rule) {
		assertThat(grants(type, rule)).isTrue();
		assertThat(grants(type, "!" + rule)).isFalse();
		assertThat(this.problems).isEmpty();
	}

	@Test
	void aUseThatStartUpCannotSeeDenies() {
		assertThat(grants("GrantedAuthorityDefaults", "@asker.lacksB(#root)")).isTrue();
		assertThat(grants("RoleHierarchy", "@asker.lacksB(#root)")).isFalse();
		assertThat(this.problems).isEmpty();
	}

	private boolean grants(String type, String text) {
		try (GenericApplicationContext context = new GenericApplicationContext()) {
			for (String name : List.of("one", "two")) {
				switch (type) {
					case "RoleHierarchy" -> context.registerBean(name, NullRoleHierarchy.class);
					case "AuthorizationManagerFactory" -> context.registerBean(name, Factory.class);
					case "GrantedAuthorityDefaults" -> context.registerBean(name, GrantedAuthorityDefaults.class, name);
					default -> context.registerBean(name, DefaultHttpSecurityExpressionHandler.class);
				}
			}
			context.registerBean("asker", Asker.class);
			context.refresh();
			Rule rule = new RuleLanguage(context, new KnownNames(Set.of(), Set.of()), MockHttpServletRequest::new)
				.compile(text, new LanguageFixtures.Site(), context, this.problems);
			return new RuleAuthorizer(() -> DecisionStrategy.DIRECT).wouldGrant(new Evaluation(rule,
					HeaderLogin.caller("A"), new RequestAuthorizationContext(new MockHttpServletRequest())));
		}
	}

	static class Factory implements AuthorizationManagerFactory<RequestAuthorizationContext> {

	}

	public static class Asker {

		public boolean lacksB(SecurityExpressionOperations root) {
			return !root.hasAuthority("B");
		}

	}

}
