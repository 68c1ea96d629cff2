package io.github.authorizerequest.internal.snapshot;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServlet;

import org.springframework.boot.security.autoconfigure.web.StaticResourceLocation;
import org.springframework.boot.security.autoconfigure.web.servlet.PathRequest;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManagerFactories;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.config.annotation.web.configurers.AuthorizeHttpRequestsConfigurer;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatchers;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.springframework.security.authorization.AuthorityAuthorizationManager.hasRole;
import static org.springframework.security.authorization.AuthorizationManagers.allOf;
import static org.springframework.security.authorization.AuthorizationManagers.anyOf;
import static org.springframework.security.web.util.matcher.RegexRequestMatcher.regexMatcher;

/**
 * The set-ups of {@link Site} from which releases 0.1.0 and 0.2.0 wrote the files in
 * {@code src/test/resources/released}. With {@code wider}, each lets in more callers.
 */
final class ReleasedChains {

	static final List<String> NAMES = List.of("plain", "regex", "header", "lambda", "ignoring", "login", "compound",
			"expression", "address", "verbs", "partial", "factors", "handler", "custom", "both", "servlet", "view",
			"owner", "prefix");

	private ReleasedChains() {
	}

	static App app(String name, boolean wider) {
		return app(name, wider, (wider && name.matches("plain|login|servlet")) ? new String[] { "ADMIN", "MANAGER" }
				: new String[] { "ADMIN" });
	}

	static App app(String name, boolean wider, String... admins) {
		App app = Site.with((urls, rules) -> {
			first(name, urls, rules, wider);
			urls.requestMatchers("/admin/**").hasAnyRole(admins);
			urls.requestMatchers("/profile").permitAll();
			urls.anyRequest().authenticated();
		}, (http) -> {
			if (name.equals("login")) {
				http.formLogin((login) -> login.loginPage("/login.html").permitAll())
					.logout((logout) -> logout.permitAll());
			}
		});
		return switch (name) {
			case "ignoring" -> app.withBean("ignoring", WebSecurityCustomizer.class,
					(web) -> web.ignoring().requestMatchers(regexMatcher("/assets/.*\\.js")));
			case "factors" -> app.withBean("factors", AuthorizationManagerFactory.class,
					AuthorizationManagerFactories.multiFactor()
						.requireFactors(wider ? new String[] { "FACTOR_OTT" }
								: new String[] { "FACTOR_OTT", "FACTOR_PASSWORD" })
						.build());
			case "owner" -> app.withBean("owners", Owners.class, new Owners())
				.with("authorize-request.role-hierarchy=" + (wider ? "MANAGER > SUPPORT" : "MANAGER > USER"));

			case "handler" -> app.withBean("handler", MethodSecurityExpressionHandler.class, handler());
			case "servlet" ->
				app.withBean("console", ServletRegistrationBean.class, new ServletRegistrationBean<>(new HttpServlet() {
				}, "/console/*"));
			default -> app.withBean("hierarchy", RoleHierarchy.class,
					RoleHierarchyImpl.fromHierarchy("ROLE_OWNER > ROLE_CHIEF > ROLE_ADMIN"));
		};
	}

	@SuppressWarnings("deprecation")
	private static MethodSecurityExpressionHandler handler() {
		DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
		handler.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_MANAGER"));
		return handler;
	}

	private static void first(String name,
			AuthorizeHttpRequestsConfigurer<HttpSecurity>.AuthorizationManagerRequestMatcherRegistry urls,
			AuthorizeRequestRules rules, boolean wider) {
		switch (name) {
			case "regex" -> {
				urls.requestMatchers("/any").hasRole(wider ? "MANAGER" : "ADMIN");
				urls.requestMatchers(regexMatcher("/assets/.*\\.js")).permitAll();
				urls.requestMatchers("/users/me").hasRole("OWNER");
			}
			case "header" -> urls.requestMatchers(new RequestHeaderRequestMatcher("X-Key")).hasRole("ROBOT");
			case "lambda" -> urls.requestMatchers((request) -> request.getRequestURI().equals("/any"))
				.hasAnyRole(wider ? new String[] { "A", "MANAGER" } : new String[] { "A" });
			case "compound" -> {
				urls.requestMatchers("/any")
					.access(wider ? allOf(hasRole("A"), anyOf(hasRole("B"), hasRole("C")))
							: allOf(hasRole("A"), hasRole("B"), hasRole("C")));
				urls.requestMatchers("/users/me").not().hasRole("BANNED");
				urls.requestMatchers("/pages/**").access(anyOf(hasRole("A"), hasRole("OWNER")));
				urls.requestMatchers("/files/**").hasAllRoles("OWNER", "ADMIN", "A");
				urls.requestMatchers("/docs/**").fullyAuthenticated();
			}
			case "expression" -> {
				urls.requestMatchers("/any")
					.access(new WebExpressionAuthorizationManager(
							"hasRole('A') or hasRole('" + (wider ? "C" : "B") + "')"));
				urls.requestMatchers("/pages/**").access(rules.access("hasRole('A') and #root.request.secure"));
				urls.requestMatchers("/files/**")
					.access(allOf(new WebExpressionAuthorizationManager("hasRole('A')"), hasRole("B")));
			}
			case "address" -> {
				urls.requestMatchers("/any").access(rules.access("hasIpAddress('10.0.0.0/" + (wider ? 7 : 8) + "')"));
				urls.requestMatchers("/pages/**").access(IpAddressAuthorizationManager.hasIpAddress("10.0.0.0/8"));
			}
			case "verbs" -> {
				urls.requestMatchers(HttpMethod.GET, "/any").permitAll();
				urls.requestMatchers(HttpMethod.POST, "/any").hasAnyRole(wider ? "MANAGER" : "A");
				urls.dispatcherTypeMatchers(DispatcherType.ERROR).permitAll();
			}
			case "partial" -> {
				// Boot 4.0's icons are at /*/icon-*, which also opens /admin/icon-1.
				urls.requestMatchers(
						PathRequest.toStaticResources().atCommonLocations().excluding(StaticResourceLocation.FAVICON))
					.permitAll();
				urls.requestMatchers("/users/me", "/files/public/**").permitAll();
				urls.requestMatchers("/docs/{slug:[a-z]+}").hasRole("A");
				urls.requestMatchers("/files/**").hasRole(wider ? "MANAGER" : "A");
			}
			case "custom" -> {
				urls.requestMatchers("/any")
					.access(wider ? SingleResultAuthorizationManager.permitAll()
							: (caller, context) -> new AuthorizationDecision(caller.get().getName().equals("owen")));
				urls.requestMatchers(RequestMatchers.not(PathPatternRequestMatcher.pathPattern("/admin/**")))
					.authenticated();
			}
			case "view" -> urls.requestMatchers("/profile")
				.hasAnyRole(wider ? new String[] { "ADMIN", "MANAGER" } : new String[] { "ADMIN" });
			case "prefix" ->
				urls.requestMatchers((request) -> wider && request.getRequestURI().startsWith("/users/7")).permitAll();
			case "both" -> urls.requestMatchers("/reports", "/staff")
				.hasAnyRole(wider ? new String[] { "USER", "GUEST" } : new String[] { "USER" });
			default -> urls.requestMatchers(rules.annotatedHandlers()).permitAll();
		}
	}

	@RestController
	public static class Owners {

		@AuthorizeRequest("hasRole('SUPPORT') or #owner == authentication.name")
		@GetMapping("/accounts/{owner}")
		public String account() {
			return Handlers.ran();
		}

	}

}
