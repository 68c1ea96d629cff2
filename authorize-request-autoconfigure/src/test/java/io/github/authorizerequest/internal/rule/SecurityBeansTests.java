package io.github.authorizerequest.internal.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.enforce.DenialFixtures;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Page;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.MapAccessor;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.DenyAllPermissionEvaluator;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebSecurityExpressionRoot;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.authentication.ott.RedirectOneTimeTokenGenerationSuccessHandler;
import org.springframework.util.ReflectionUtils;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class SecurityBeansTests {

	@Test
	void honoursThePrefixAndTheHierarchyWrittenWithoutIt() {
		try (App app = App.of(Reports.class)
			.withBean("defaults", GrantedAuthorityDefaults.class, new GrantedAuthorityDefaults("GROUP_"))
			.with("authorize-request.role-hierarchy=ADMIN > GROUP_MANAGER")
			.start()) {
			app.guards("/reports", "GROUP_ADMIN", "ROLE_MANAGER");
		}
	}

	@Test
	void dropsTheApplicationsPrefixFromARoleAndNoOther() {
		try (App app = App.of(Page.class)
			.withBean("defaults", GrantedAuthorityDefaults.class, new GrantedAuthorityDefaults("GROUP_"))
			.with("rule=hasAnyRole('GROUP_A', 'ROLE_B')")
			.start()) {
			app.guards("/page", "GROUP_A", "GROUP_B");
		}
	}

	@Test
	void aCustomFactoryGetsARoleAsItWasWritten() {
		try (App app = App.of(Page.class, Verbatim.class).with("rule=hasRole('ROLE_A')").start()) {
			app.guards("/page", "ROLE_A as -", "A as -");
		}
	}

	@Test
	void theMapForeseesSpringsFactoryAndNotACustomOne() {
		try (App app = App.of(Page.class).with("rule=hasAllRoles('A')").start()) {
			assertThat(verdictOfA(app)).isEqualTo(AccessMap.Verdict.ALLOWED);
		}
		try (App app = App.of(Page.class, Verbatim.class).with("rule=hasAllRoles('A')").start()) {
			assertThat(verdictOfA(app)).isEqualTo(AccessMap.Verdict.DEPENDS);
		}
	}

	private static AccessMap.Verdict verdictOfA(App app) {
		List<AccessMap.Route> routes = app.rules()
			.accessMap()
			.routes()
			.stream()
			.filter((route) -> !route.exempt())
			.toList();
		return routes.get(0).access().get("A").verdict();
	}

	@Test
	void asksACustomHierarchyEachTime() {
		List<GrantedAuthority> reachable = new ArrayList<>(AuthorityUtils.createAuthorityList("ROLE_MANAGER"));
		try (App app = App.of(Reports.class)
			.withBean("hierarchy", RoleHierarchy.class, (authorities) -> reachable)
			.start()) {
			app.allows("USER", "/reports");
			reachable.clear();
			app.denies("USER", "/reports");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "hasRole('A')", "hasRole('A') or @no.check()", "(true ? hasRole('A') : false)",
			"hasRole('A') or denyAll", "!hasRole('B') and isAuthenticated()" })
	void aMissingFactorLeadsToItsLogin(String rule) {
		for (Class<?> handler : List.of(No.class, WithHandler.class)) {
			try (App app = App.of(Page.class, TwoFactors.class, DenialFixtures.Named.class, handler)
				.withBean("no", No.class, new No())
				.with("rule=" + rule)
				.start()) {
				app.allows("A,FACTOR_PASSWORD,FACTOR_OTT", "/page");
				assertThat(app.stops(302, "A,FACTOR_PASSWORD", "/page").header("Location"))
					.contains("/login?factor.type=ott");
			}
		}
	}

	@Test
	void aFactorNamedInARuleLeadsToItsLoginUnlessItIsNegated() {
		try (App app = App.of(Page.class, Logins.class, DenialFixtures.Named.class)
			.with("rule=hasAuthority('FACTOR_OTT') or hasRole('A')")
			.start()) {
			assertThat(app.stops(302, "B", "/page").header("Location")).contains("factor.type=ott");
		}
		try (App app = App.of(Page.class, Logins.class)
			.with("rule=!hasAuthority('FACTOR_OTT') and hasRole('A')")
			.start()) {
			app.guards("/page", "A", "B");
		}
	}

	@Test
	void readsTheCallerFromTheStrategyBean() {
		SecurityContextHolderStrategy strategy = Mockito.mock();
		Mockito.when(strategy.getContext()).thenReturn(new SecurityContextImpl(HeaderLogin.caller("MANAGER")));
		try (App app = App.of(Reports.class, DenialFixtures.OutsideChains.class)
			.withBean("strategy", SecurityContextHolderStrategy.class, strategy)
			.start()) {
			app.allows(App.ANONYMOUS, "/reports");
			Mockito.when(strategy.getContext()).thenReturn(new SecurityContextImpl(HeaderLogin.caller("USER")));
			app.stops(403, App.ANONYMOUS, "/reports");
		}
	}

	@Test
	void usesTheFunctionsAndVariablesOfTheApplicationsExpressionHandler() {
		try (App app = App.of(Page.class, WithHandler.class)
			.with("rule=isNamed(#boss) and #twice('a') == 'aa'")
			.start()) {
			app.guards("/page", "bob as -", "alice as -");
			assertThat(app.rules()
				.access("#limit == 3")
				.authorize(() -> HeaderLogin.caller("A"), new RequestAuthorizationContext(new MockHttpServletRequest()))
				.isGranted()).isTrue();
		}
		assertThat(App.of(Page.class, WithHandler.class).with("rule=isNamd(#bos) or @none.x()").refusal())
			.contains("did you mean isNamed?", "no such variable", "no such bean");
	}

	@Test
	void leavesNamesToAHandlerThatResolvesThemItself() {
		try (App app = App.of(Page.class, WithHandler.class)
			.with("rule=@anything.equals(authentication.name) and {a: true}.a or false and (magic or magic())",
					"resolvers=true")
			.start()) {
			app.guards("/page", "anything as -", "alice as -");
		}
	}

	@Test
	void aHandlerThatNeedsARealRequestIsWarnedOfAndItsUnknownVariablesDeny(CapturedOutput output) {
		try (App app = App.of(Page.class, WithHandler.class)
			.with("rule=isNamed('bob') or #nope != 1", "needs-request=true")
			.start()) {
			app.guards("/page", "bob as -", "alice as -");
			assertThat(output).contains("needs a real request");
		}
	}

	@Test
	void hasPermissionDeniesWithoutAnEvaluatorAndStartUpSaysSoOnce(CapturedOutput output) {
		try (App app = App.of(Page.class).with("rule=hasRole('A') or hasPermission('x', 'read')").start()) {
			assertThat(output).contains("Check the rule of Page#page (GET /page)");
			app.guards("/page", "A", "B");
			app.rules().access("hasPermission('y', 'write')");
			assertThat(output.getAll()).containsOnlyOnce("there is no PermissionEvaluator bean");
		}
	}

	@Test
	void twoEvaluatorsMatterOnlyToHasPermission(CapturedOutput output) {
		try (App app = withTwoEvaluators("authentication.name.startsWith('a')").start()) {
			app.guards("/page", "alice as -", "bob as -");
		}
		assertThat(withTwoEvaluators("hasPermission('x', 'read')").refusal()).contains("Page#page",
				"this needs one PermissionEvaluator bean, and there are several (one, two)");
		PermissionEvaluator primary = Mockito.mock(PermissionEvaluator.class, (call) -> call.getArguments().length > 2
				&& call.<Authentication>getArgument(0).getName().equals("bob"));
		try (App app = withTwoEvaluators("hasPermission('x', 'read') and hasPermission(1, 'Note', 'read')")
			.withInitializer((context) -> context.registerBean("three", PermissionEvaluator.class, () -> primary,
					(definition) -> definition.setPrimary(true)))
			.start()) {
			app.guards("/page", "bob as -", "alice as -");
		}
		assertThat(output).doesNotContain("no PermissionEvaluator bean");
	}

	private static App withTwoEvaluators(String rule) {
		return App.of(Page.class)
			.withBean("one", PermissionEvaluator.class, new DenyAllPermissionEvaluator())
			.withBean("two", PermissionEvaluator.class, new DenyAllPermissionEvaluator())
			.with("rule=" + rule);
	}

	static class Verbatim implements AuthorizationManagerFactory<RequestAuthorizationContext> {

		@Override
		public AuthorizationManager<RequestAuthorizationContext> hasRole(String role) {
			return (caller, request) -> new AuthorizationDecision(caller.get().getName().equals(role));
		}

	}

	static class No {

		public AuthorizationResult check() {
			return new AuthorizationDecision(false);
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Logins {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.formLogin(Customizer.withDefaults())
				.oneTimeTokenLogin((login) -> login
					.tokenGenerationSuccessHandler(new RedirectOneTimeTokenGenerationSuccessHandler("/sent")))
				.build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	@Import(Logins.class)
	@EnableMultiFactorAuthentication(authorities = { "FACTOR_PASSWORD", "FACTOR_OTT" })
	static class TwoFactors {

	}

	@Configuration(proxyBeanMethods = false)
	static class WithHandler {

		@Bean
		SecurityExpressionHandler<RequestAuthorizationContext> handler(Environment environment) {
			return new DefaultHttpSecurityExpressionHandler() {
				@Override
				public EvaluationContext createEvaluationContext(Supplier<? extends Authentication> caller,
						RequestAuthorizationContext request) {
					StandardEvaluationContext context = new StandardEvaluationContext(new Root(caller, request));
					context.setVariable("boss", "bob");
					context.setVariable("limit", 3);
					context.registerFunction("twice", ReflectionUtils.findMethod(Root.class, "twice", String.class));
					if (environment.containsProperty("needs-request")) {
						context.setVariable("address", request.getRequest().getRemoteAddr());
					}
					if (environment.containsProperty("resolvers")) {
						context.setBeanResolver((evaluation, name) -> name);
						context.addPropertyAccessor(new MapAccessor());
						context.addMethodResolver((evaluation, target, name, types) -> null);
					}
					return context;
				}
			};
		}

	}

	public static class Root extends WebSecurityExpressionRoot {

		Root(Supplier<? extends Authentication> caller, RequestAuthorizationContext request) {
			super(caller, request);
		}

		public boolean isNamed(String name) {
			return getAuthentication().getName().equals(name);
		}

		public static String twice(String text) {
			return text + text;
		}

	}

}
