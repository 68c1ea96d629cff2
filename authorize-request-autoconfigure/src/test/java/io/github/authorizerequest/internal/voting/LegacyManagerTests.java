package io.github.authorizerequest.internal.voting;

import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.autoconfigure.AuthorizeRequestAutoConfiguration;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.AccessDecisionVoter;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.access.vote.RoleVoter;
import org.springframework.security.access.vote.UnanimousBased;
import org.springframework.security.config.annotation.method.configuration.EnableGlobalMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.GlobalMethodSecurityConfiguration;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/**
 * Managers and voters that an application had before it had rules.
 */
@SuppressWarnings("deprecation")
@ExtendWith(OutputCaptureExtension.class)
class LegacyManagerTests {

	private static final String NEVER_ASKS = "it never asks their voter";

	private static final String OUTVOTED = "granted the rule denyAll";

	@Test
	void aManagerThatNeverAsksOurVoterStopsStartUpWhateverItClaims(CapturedOutput output) {
		for (AccessDecisionManager manager : List.of(new UnanimousBased(List.of(new RoleVoter(), new NotBanned())),
				new AffirmativeBased(List.of(new Grants("ROOT"))),
				new Opaque(new AffirmativeBased(List.of(new NotBanned()))), (AnyManager) (caller, object, rules) -> {
					if (caller.getName().equals("anonymousUser")) {
						throw new AccessDeniedException("Log in");
					}
				})) {
			assertThat(withManager(manager).refusal()).contains(NEVER_ASKS, manager.getClass().getName(), "@Secured",
					"@Fallback", "AccessDecisionManager authorizeRequestAccessDecisionManager(");
		}
		assertThat(output).contains("APPLICATION FAILED TO START").doesNotContain("\tat ");
	}

	@Test
	void aUrlRuleNeedsAFitManagerEvenWithEnforcementOff() {
		assertThat(App.of(UrlRule.class, Legacy.class).with("authorize-request.enabled=false").refusal())
			.contains(NEVER_ASKS);
	}

	@Test
	void aGrantWithoutOurVoterIsDeniedWhereStartUpCouldNotTell(CapturedOutput output) {
		AccessDecisionManager deaf = new AffirmativeBased(List.of(new RuleVoter<>())) {
			@Override
			public void decide(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
			}
		};
		for (AccessDecisionManager manager : List.of(deaf,
				new Opaque(new AffirmativeBased(List.of(new Grants("ROOT")))))) {
			try (App app = withManager(manager).start()) {
				app.denies("ROOT", "/reports");
				app.denies("ROOT,MANAGER", "/reports");
			}
		}
		assertThat(output).contains("granted a rule without asking the bean 'authorizeRequestVoter'");
	}

	@Test
	void aVoterBeforeOursCanStillGrantHoweverTheyAreWrapped() {
		Supplier<AffirmativeBased> plain = () -> new AffirmativeBased(List.of(new Grants("ROOT"), new RuleVoter<>()));
		for (AccessDecisionManager manager : List.of(plain.get(), new Opaque(plain.get()),
				new AffirmativeBased(List.of(new Grants("ROOT"), new Wrapping(new RuleVoter<>()))))) {
			try (App app = withManager(manager).start()) {
				app.guards("/reports", "ROOT", "USER");
				app.allows("MANAGER", "/reports");
			}
		}
		try (App app = withManager(new AffirmativeBased(List.of(new NotBanned(), new RuleVoter<>()))).start()) {
			app.guards("/reports", "USER", "BANNED");
		}
	}

	@Test
	void aManagerThatGrantsDenyAllStartsWithAWarning(CapturedOutput output) {
		try (App app = App.of(Reports.class, CollectingNotBanned.class).start()) {
			assertThat(output).contains(OUTVOTED + " to an anonymous caller", "@Fallback",
					"AccessDecisionManager authorizeRequestAccessDecisionManager(");
			app.guards("/reports", "USER", "BANNED");
		}
		try (App app = App.of(Reports.class, CollectingNotBanned.class, ForRules.class).start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
		assertThat(output.getAll()).containsOnlyOnce(OUTVOTED);
	}

	@Test
	void aVoterThatGrantsWhoeverIsSignedInGetsTheWarningToo(CapturedOutput output) {
		AnyVoter signedIn = (caller, object, rules) -> caller.getName().equals("anonymousUser") ? -1 : 1;
		withManager(new AffirmativeBased(List.of(new RuleVoter<>(), signedIn))).start().close();
		assertThat(output).contains(OUTVOTED + " to a caller without authorities");
	}

	@Test
	void aVoterThatCannotStandTheTrialNeitherStopsStartUpNorWarns(CapturedOutput output) {
		AnyVoter readsHeader = (caller, object,
				rules) -> (((RequestAuthorizationContext) object).getRequest().getHeader("X-Root") != null) ? 1 : 0;
		AnyVoter breaks = (caller, object, rules) -> {
			if (caller.getAuthorities().isEmpty()) {
				throw new AssertionError("Each user has a role");
			}
			return 0;
		};
		for (AnyVoter voter : List.of(readsHeader, breaks, new Grants("ROOT"))) {
			try (App app = withManager(new AffirmativeBased(List.of(voter, new RuleVoter<>()))).start()) {
				app.guards("/reports", "MANAGER", "USER");
			}
		}
		assertThat(output).doesNotContain(OUTVOTED);
	}

	@Test
	void theRecipeOfTheMessageKeepsALegacyManagerForSecured() {
		try (App app = App.of(Reports.class, Legacy.class, MethodSecurity.class, Old.class, ForRules.class).start()) {
			app.guards("/reports", "MANAGER", "USER");
			app.denies(App.ANONYMOUS, "/reports");
			app.allows("MANAGER,BANNED", "/reports");
			app.guards("/old", "ADMIN", "ADMIN,BANNED");
		}
	}

	@Test
	void withoutARuleNoManagerStopsTheApplication() {
		try (App app = App.of(Legacy.class, MethodSecurity.class, Old.class).start()) {
			app.guards("/old", "ADMIN", "USER");
			assertThat(app.rules().accessMap().routes()).isNotEmpty();
			assertThatException().isThrownBy(() -> app.rules().access("denyAll")).withMessageContaining(NEVER_ASKS);
		}
		App.of(Legacy.class).withBean("other", AccessDecisionManager.class, stock()).start().close();
	}

	@Test
	void noManagerStopsAnApplicationWhoseRulesAreSwitchedOff() {
		try (App app = withManager(stock()).with("authorize-request.enabled=false").start()) {
			app.allows("USER", "/reports");
			assertThat(app.rules().accessMap().routes()).isNotEmpty();
		}
	}

	@Test
	void twoManagersAndARuleNeedAChoice() {
		assertThat(
				App.of(Reports.class, Legacy.class).withBean("other", AccessDecisionManager.class, stock()).refusal())
			.contains("Nothing says which", "other", "legacy", "authorizeRequestAccessDecisionManager");
		try (App app = withManager(new AffirmativeBased(List.of(new RuleVoter<>())))
			.withBean("other", AccessDecisionManager.class, stock())
			.start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void anApplicationStillGetsItsOwnVotersByType() {
		try (App app = App.of(Reports.class, Collecting.class, MethodSecurity.class, Old.class).start()) {
			assertThat(app.bean(Collecting.class).single).isInstanceOf(RoleVoter.class);
			app.guards("/old", "ADMIN", "USER");
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void theDefaultYieldsToTheManagerOfALaterAutoConfiguration() {
		try (App app = App.of(Reports.class, ImportsLater.class).start()) {
			assertThat(app.context().getBeansOfType(AccessDecisionManager.class)).hasSize(2);
			assertThat(app.bean(AccessDecisionManager.class)).isInstanceOf(UnanimousBased.class);
			app.guards("/reports", "MANAGER", "MANAGER,BANNED");
		}
	}

	private static App withManager(AccessDecisionManager manager) {
		return App.of(Reports.class).withBean("manager", AccessDecisionManager.class, manager);
	}

	private static AccessDecisionManager stock() {
		return new AffirmativeBased(List.of(new RoleVoter()));
	}

	private static boolean has(Authentication caller, String role) {
		return AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains("ROLE_" + role);
	}

	interface AnyVoter extends AccessDecisionVoter<Object> {

		@Override
		default boolean supports(ConfigAttribute attribute) {
			return true;
		}

		@Override
		default boolean supports(Class<?> type) {
			return true;
		}

	}

	interface AnyManager extends AccessDecisionManager {

		@Override
		default boolean supports(ConfigAttribute attribute) {
			return true;
		}

		@Override
		default boolean supports(Class<?> type) {
			return true;
		}

	}

	record NotBanned() implements AnyVoter {

		@Override
		public int vote(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
			return has(caller, "BANNED") ? ACCESS_DENIED : ACCESS_GRANTED;
		}

	}

	record Grants(String role) implements AnyVoter {

		@Override
		public int vote(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
			((RequestAuthorizationContext) object).getRequest().getMethod();
			return has(caller, this.role) ? ACCESS_GRANTED : ACCESS_ABSTAIN;
		}

	}

	record Wrapping(AccessDecisionVoter<Object> voter) implements AnyVoter {

		@Override
		public int vote(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
			return this.voter.vote(caller, object, attributes);
		}

	}

	record Opaque(AccessDecisionManager manager) implements AnyManager {

		@Override
		public void decide(Authentication caller, Object object, Collection<ConfigAttribute> attributes) {
			this.manager.decide(caller, object, attributes);
		}

	}

	@RestController
	static class Old {

		@Secured("ROLE_ADMIN")
		@GetMapping("/old")
		public String old() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Legacy {

		@Bean
		AccessDecisionManager legacy() {
			return new UnanimousBased(List.of(new RoleVoter(), new NotBanned()));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@EnableGlobalMethodSecurity(securedEnabled = true)
	static class MethodSecurity extends GlobalMethodSecurityConfiguration {

		@Autowired
		AccessDecisionManager byType;

		@Override
		protected AccessDecisionManager accessDecisionManager() {
			return this.byType;
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class ForRules {

		@Bean
		@Fallback
		AccessDecisionManager authorizeRequestAccessDecisionManager(
				@Qualifier("authorizeRequestVoter") AccessDecisionVoter<?> rules) {
			return new AffirmativeBased(List.of(rules));
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Collecting {

		@Autowired
		AccessDecisionVoter<?> single;

		@Bean
		static RoleVoter roles() {
			return new RoleVoter();
		}

		@Bean
		static AccessDecisionManager collected(List<AccessDecisionVoter<?>> voters) {
			return new AffirmativeBased(voters);
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class CollectingNotBanned {

		@Bean
		NotBanned notBanned() {
			return new NotBanned();
		}

		@Bean
		AccessDecisionManager collected(List<AccessDecisionVoter<?>> voters) {
			return new AffirmativeBased(voters);
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class UrlRule {

		@Bean
		Object rule(AuthorizeRequestRules rules) {
			return rules.access("denyAll");
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ImportAutoConfiguration(Later.class)
	static class ImportsLater {

	}

	@AutoConfiguration(after = AuthorizeRequestAutoConfiguration.class)
	static class Later {

		@Bean
		AccessDecisionManager strict(AccessDecisionVoter<RequestAuthorizationContext> rules) {
			return new UnanimousBased(List.of(rules, new NotBanned()));
		}

	}

}
