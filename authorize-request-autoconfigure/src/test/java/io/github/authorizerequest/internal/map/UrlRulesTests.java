package io.github.authorizerequest.internal.map;

import java.util.function.Supplier;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactories;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

import static io.github.authorizerequest.internal.map.Maps.reach;
import static io.github.authorizerequest.internal.map.Maps.route;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.authorization.AuthorityAuthorizationManager.hasRole;
import static org.springframework.security.authorization.AuthorizationManagers.allOf;
import static org.springframework.security.authorization.AuthorizationManagers.anyOf;
import static org.springframework.security.authorization.AuthorizationManagers.not;
import static org.springframework.security.web.util.matcher.RegexRequestMatcher.regexMatcher;

class UrlRulesTests {

	@Test
	void aRegexHidesOnlyWhatItCouldMatch() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers(regexMatcher("/assets/.*\\.js"), regexMatcher("/error.*"))
				.permitAll()
				.requestMatchers(regexMatcher("/admin/.*"))
				.hasRole("ADMIN")
				.requestMatchers(regexMatcher("/reports"), regexMatcher("/users/\\d+"))
				.hasRole("ADMIN")
				.anyRequest()
				.authenticated())
			.serve()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/any")).isEqualTo("authenticated ADMIN MANAGER");
			assertThat(reach(map, "/admin/{id}")).isEqualTo("ADMIN");
			assertThat(reach(map, "/users/me")).isEqualTo("authenticated ADMIN MANAGER");
			assertThat(reach(map, "/users/{id}")).isEqualTo("authenticated? ADMIN MANAGER?");
			// With a query, the request no longer matches.
			assertThat(reach(map, "/reports")).isEqualTo("MANAGER?");
			assertThat(route(map, "/reports").note()).contains("a request may match regex /reports");
			app.denies("MANAGER", "/reports");
			app.allows("MANAGER", "/reports?page=2");
			app.guards("/admin/7", "ADMIN", "MANAGER");
		}
	}

	@Test
	void aPathThatAnotherHandlerServesIsNoPartOfARoute() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/users/me").permitAll().anyRequest().hasRole("ADMIN"))
			.start()) {
			assertThat(app.rules().accessMap().routes()).filteredOn((route) -> route.path().equals("/users/{id}"))
				.extracting((route) -> route.verb() + " " + route.access().get("anonymous").verdict())
				.containsExactly("DELETE depends", "GET denied");
			app.guards("/users/7", "ADMIN", App.ANONYMOUS);
			app.allows(App.ANONYMOUS, "DELETE /users/me");
		}
	}

	@Test
	void aForwardAndAConstraintLeaveTheCellOpen() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/users/me", "/pages/{name:(?!help$).*}")
				.authenticated()
				.anyRequest()
				.permitAll())
			.serve()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/profile")).startsWith("anonymous? ");
			assertThat(route(map, "/profile").note()).contains("the rules of /users/me");
			app.guards("/profile", "USER", App.ANONYMOUS);
			assertThat(reach(map, "/pages/{name}")).isEqualTo("anonymous? authenticated MANAGER");
			app.allows(App.ANONYMOUS, "/pages/help");
			app.denies(App.ANONYMOUS, "/pages/plan");
		}
	}

	@Test
	void springsManagersAreReadAndTheApplicationsAreNamed() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/any")
				.access(anyOf(hasRole("A"), allOf(hasRole("B"), not(hasRole("C")))))
				.requestMatchers("/users/me")
				.access(new WebExpressionAuthorizationManager("hasAnyRole('B', 'C') and !hasRole('C')"))
				.requestMatchers("/pages/**")
				.access(anyOf(hasRole("A"), IpAddressAuthorizationManager.hasIpAddress("10.0.0.0/8")))
				.requestMatchers("/files/**")
				.access(new Tenants())
				.requestMatchers(HttpMethod.GET, "/admin/users")
				.hasRole("A")
				.anyRequest()
				.denyAll())
			.start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/any")).isEqualTo("A B");
			assertThat(route(map, "/any").urlRule())
				.isEqualTo("hasAuthority('ROLE_A') or (hasAuthority('ROLE_B') and (not hasAuthority('ROLE_C')))");
			assertThat(reach(map, "/users/me")).isEqualTo("B");
			assertThat(reach(map, "/pages/{name}")).isEqualTo("anonymous? authenticated? A B? C? MANAGER?");
			assertThat(route(map, "/pages/{name}").note())
				.contains("hasIpAddress('10.0.0.0/8') reads the caller's address");
			assertThat(route(map, "/files/**").urlRule()).isEqualTo("<manager Tenants>");
			assertThat(route(map, "/admin/users").urlRule()).isNull();
			app.guards("/any", "B", "B,C");
			app.guards("/users/me", "B", "C");
		}
	}

	@Test
	void aGuestIsDeniedUnderAMultiFactorLogin() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/reports").permitAll().anyRequest().authenticated())
			.withBean("factors", AuthorizationManagerFactory.class,
					AuthorizationManagerFactories.multiFactor().requireFactors("FACTOR_OTT").build())
			.start()) {
			assertThat(reach(app.rules().accessMap(), "/any")).isEqualTo("authenticated? MANAGER?");
			assertThat(reach(app.rules().accessMap(), "/reports")).isEqualTo("MANAGER?");
			assertThat(reach(app.rules().accessMap(Maps.callers("MANAGER", "MANAGER,FACTOR_OTT")), "/reports"))
				.isEqualTo("MANAGER,FACTOR_OTT");
			app.guards("/reports", "MANAGER,FACTOR_OTT", App.ANONYMOUS);
		}
	}

	@Test
	void tellsApartTwoRulesThatNameOneRoleUnderDifferentHierarchies() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/any").access(hasRole("A")).anyRequest().hasRole("A"))
			.with("authorize-request.role-hierarchy=Z > Y > A")
			.start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/users/me")).isEqualTo("A Y Z");
			assertThat(reach(map, "/any")).isEqualTo("A");
			app.guards("/any", "A", "Z");
			app.guards("/users/me", "Z", "B");
		}
	}

	@Test
	void aTrustResolverOrHierarchyOfTheApplicationsIsAskedForEachColumn() {
		AuthenticatedAuthorizationManager<RequestAuthorizationContext> trusted = AuthenticatedAuthorizationManager
			.authenticated();
		trusted.setTrustResolver(new AuthenticationTrustResolverImpl() {
			@Override
			public boolean isAuthenticated(Authentication caller) {
				return AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains("ROLE_MANAGER");
			}
		});
		RoleHierarchy perTenant = (held) -> {
			throw new IllegalStateException("No tenant");
		};
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/any").access(trusted).anyRequest().hasRole("A"))
			.withBean("hierarchy", RoleHierarchy.class, perTenant)
			.start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/any")).isEqualTo("MANAGER");
			app.guards("/any", "MANAGER", "A");
			assertThat(reach(map, "/users/me")).isEqualTo("anonymous? authenticated? A? MANAGER?");
			assertThat(route(map, "/users/me").note()).contains("No tenant");
		}
	}

	@Test
	void anotherServletHasARowUnderItsUrlRules() {
		HttpServlet console = new HttpServlet() {
			@Override
			protected void doGet(HttpServletRequest request, HttpServletResponse response) {
				Handlers.ran();
			}
		};
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/console/**", "/error").permitAll().anyRequest().hasRole("A"))
			.withBean("console", ServletRegistrationBean.class, new ServletRegistrationBean<>(console, "/console/*"))
			.withBean("added", ServletContextInitializer.class,
					(server) -> server.addServlet("added", new HttpServlet() {
					}).addMapping("/status"))
			.serve()) {
			AccessMap map = app.rules().accessMap();
			assertThat(route(map, "/console/**").handler()).isEqualTo("servlet UrlRulesTests");
			assertThat(reach(map, "/console/**")).isEqualTo("anonymous authenticated A MANAGER");
			assertThat(reach(map, "/status")).isEqualTo("A");
			app.allows(App.ANONYMOUS, "/console/sql");
			app.denies("B", "/status");
		}
	}

	static class Tenants implements AuthorizationManager<RequestAuthorizationContext> {

		@Override
		public AuthorizationResult authorize(Supplier<? extends Authentication> caller,
				RequestAuthorizationContext context) {
			throw new AssertionError("The plain map asks no manager");
		}

	}

}
