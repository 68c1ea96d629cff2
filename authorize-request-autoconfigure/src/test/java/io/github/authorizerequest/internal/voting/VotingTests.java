package io.github.authorizerequest.internal.voting;

import java.util.Collection;
import java.util.List;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.AccessDecisionVoter;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.access.SecurityConfig;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.access.vote.RoleVoter;
import org.springframework.security.access.vote.UnanimousBased;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.access.expression.WebExpressionVoter;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@SuppressWarnings("deprecation")
class VotingTests {

	@Test
	void theDefaultManagerHasOurVoterAlone() {
		try (App app = App.of(Reports.class)
			.withBean("stray", AccessDecisionVoter.class, new Voter("USER", 1))
			.start()) {
			assertThat(((AffirmativeBased) app.bean(AccessDecisionManager.class)).getDecisionVoters())
				.containsExactly(app.context().getBean("authorizeRequestVoter", RuleVoter.class));
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void anApplicationsManagerDecidesBothFormsWithItsOwnVoters() {
		try (App app = App.of(Reports.class, Unanimous.class).start()) {
			app.guards("/reports", "MANAGER", "MANAGER,BANNED");
			app.denies("USER", "/reports");
			RequestAuthorizationContext request = new RequestAuthorizationContext(new MockHttpServletRequest());
			assertThat(app.rules().access("permitAll").authorize(() -> HeaderLogin.caller("USER"), request).isGranted())
				.isTrue();
			assertThat(
					app.rules().access("permitAll").authorize(() -> HeaderLogin.caller("BANNED"), request).isGranted())
				.isFalse();
			assertThat(verdicts(app)).containsOnly(Verdict.DEPENDS);
		}
	}

	@Test
	void anotherVoterCanOverruleADenialButNotARuleThatThrows() {
		try (App app = App.of(Reports.class, Throwing.class)
			.withBean("manager", AccessDecisionManager.class,
					new AffirmativeBased(List.of(new RuleVoter<>(), new Voter("ROOT", 1))))
			.start()) {
			app.guards("/reports", "ROOT", "USER");
			app.denies("ROOT", "/throwing");
			assertThat(verdicts(app)).containsOnly(Verdict.DEPENDS);
		}
	}

	@Test
	void aRuleIsJudgedForTheCallerThatTheManagerNames() {
		AffirmativeBased runAs = new AffirmativeBased(List.of(new RuleVoter<>())) {
			@Override
			public void decide(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
				assertThat(attributes).singleElement()
					.hasToString("hasRole('MANAGER')")
					.extracting(ConfigAttribute::getAttribute)
					.isNull();
				super.decide(HeaderLogin.caller(caller.getName()), object, attributes);
			}
		};
		try (App app = App.of(Reports.class).withBean("manager", AccessDecisionManager.class, runAs).start()) {
			app.guards("/reports", "MANAGER as USER", "USER as MANAGER");
			assertThat(verdicts(app)).containsOnly(Verdict.DEPENDS);
		}
	}

	@Test
	void aManagerThatCannotVoteOnRulesStopsStartUp() {
		assertThat(App.of(Reports.class)
			.with("spring.main.lazy-initialization=true")
			.withBean("manager", AccessDecisionManager.class, new AffirmativeBased(List.of(new RoleVoter())))
			.refusal()).contains("does not support @AuthorizeRequest rules", "Add the bean 'authorizeRequestVoter'");
		assertThat(App.of(Reports.class)
			.withBean("manager", AccessDecisionManager.class,
					new AffirmativeBased(List.of(new RuleVoter<>(), new WebExpressionVoter())))
			.refusal()).contains("does not support RequestAuthorizationContext");
	}

	@Test
	void ourVoterAbstainsOnWhatIsNotOurs() {
		RuleVoter<Object> voter = new RuleVoter<>();
		assertThat(voter.supports(new SecurityConfig("ROLE_A"))).isFalse();
		assertThat(voter.vote(null, null, SecurityConfig.createList("ROLE_A")))
			.isEqualTo(AccessDecisionVoter.ACCESS_ABSTAIN);
	}

	@Test
	void withoutTheVotingJarTheDecisionsAreTheSame() {
		try (App app = App.of(Reports.class).without("org.springframework.security.access.vote").start()) {
			assertThat(app.context().getBeansOfType(AccessDecisionManager.class)).isEmpty();
			app.guards("/reports", "MANAGER", "USER");
			assertThat(verdicts(app)).containsOnly(Verdict.ALLOWED, Verdict.DENIED);
		}
	}

	private static List<Verdict> verdicts(App app) {
		return app.rules()
			.accessMap()
			.routes()
			.stream()
			.filter((route) -> route.path().equals("/reports"))
			.flatMap((route) -> route.access().values().stream())
			.map(AccessMap.Access::verdict)
			.toList();
	}

	record Voter(String role, int vote) implements AccessDecisionVoter<Object> {

		@Override
		public boolean supports(ConfigAttribute attribute) {
			return false;
		}

		@Override
		public boolean supports(Class<?> type) {
			return true;
		}

		@Override
		public int vote(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
			return AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains("ROLE_" + this.role) ? this.vote
					: ACCESS_ABSTAIN;
		}

	}

	@RestController
	static class Throwing {

		@AuthorizeRequest("principal.missing")
		@GetMapping("/throwing")
		String throwing() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Unanimous {

		@Bean
		AccessDecisionManager manager(@Qualifier("authorizeRequestVoter") AccessDecisionVoter<?> rules) {
			return new UnanimousBased(List.of(rules, new Voter("BANNED", AccessDecisionVoter.ACCESS_DENIED)));
		}

	}

}
