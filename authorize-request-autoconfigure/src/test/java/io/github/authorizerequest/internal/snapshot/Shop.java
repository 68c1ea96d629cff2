package io.github.authorizerequest.internal.snapshot;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * An application with each kind of rule and route, and settings that change it. Release
 * 0.1.0 wrote {@code shop-format-1.txt} from it, so its defaults must stay as they are.
 */
@Configuration(proxyBeanMethods = false)
class Shop implements WebMvcConfigurer {

	private static final String ROLES = "T(io.github.authorizerequest.internal.snapshot.Shop.Roles)";

	private final Environment settings;

	Shop(Environment settings) {
		this.settings = settings;
	}

	static App app(Class<?> staff, String... settings) {
		return App.of(Shop.class, staff).with(settings).start();
	}

	static AccessMap map(Class<?> staff, String... settings) {
		try (App app = app(staff, settings)) {
			return app.rules().accessMap();
		}
	}

	@Bean
	SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
		return HeaderLogin.addTo(http).authorizeHttpRequests((requests) -> {
			list("open", "").forEach((pattern) -> requests.requestMatchers(pattern).permitAll());
			requests.requestMatchers("/office")
				.access(rules.access(get("office", "hasIpAddress('10.0.0.0/8')")))
				.requestMatchers("/lab")
				.access(new WebExpressionAuthorizationManager(get("lab", "hasIpAddress('10.0.0.0/8')")))
				.requestMatchers("/vault")
				.access(rules.access(get("vault", "hasRole('A') and hasRole('B') and hasRole('C')")))
				.requestMatchers("/safe")
				.hasAllRoles(list("safe", "A,B,C").toArray(String[]::new))
				.requestMatchers("/audit")
				.access(rules.access(get("audit", "hasRole(" + ROLES + ".AUDITOR)")))
				.requestMatchers("/admin")
				.hasAnyRole(list("admin", "ADMIN").toArray(String[]::new))
				.requestMatchers("/settings")
				.hasRole("ADMIN")
				.requestMatchers("/both")
				.hasAnyRole(list("both", "A").toArray(String[]::new))
				.requestMatchers("/files/**")
				.hasRole("FILES")
				.anyRequest()
				.authenticated();
		}).build();
	}

	@Bean
	static RoleHierarchy hierarchy() {
		return RoleHierarchyImpl.fromHierarchy("ROLE_OWNER > ROLE_ADMIN\nROLE_OWNER > ROLE_GUEST");
	}

	@Bean
	Grants grants() {
		return new Grants();
	}

	@Bean
	Roles roles() {
		return new Roles();
	}

	@Bean
	RouterFunction<ServerResponse> functions() {
		RouterFunctions.Builder routes = RouterFunctions.route();
		list("functions", "/twice").forEach((path) -> routes.GET(path, (request) -> ServerResponse.ok().build()));
		return routes.build();
	}

	@Override
	public void addViewControllers(ViewControllerRegistry registry) {
		list("views", "/about").forEach((path) -> registry.addViewController(path).setViewName("page"));
	}

	@Override
	public void addResourceHandlers(ResourceHandlerRegistry registry) {
		list("resources", "/files/**")
			.forEach((path) -> registry.addResourceHandler(path).addResourceLocations("classpath:/files/"));
	}

	private String get(String name, String fallback) {
		return this.settings.getProperty("shop." + name, fallback);
	}

	private List<String> list(String name, String fallback) {
		return Stream.of(get(name, fallback).split(",")).filter((each) -> !each.isEmpty()).toList();
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnBooleanProperty(name = "shop.method-security", matchIfMissing = true)
	@EnableMethodSecurity(securedEnabled = true)
	static class MethodSecurity {

	}

	public static class Roles {

		public static final String AUDITOR = "AUDITOR";

		public final String CLERK = "CLERK";

	}

	public static class Grants {

		public boolean has(String grant) {
			return SecurityContextHolder.getContext().getAuthentication().getName().equals(grant);
		}

	}

	@RestController
	static class Pages {

		@GetMapping({ "/office", "/lab", "/vault", "/safe", "/audit", "/admin", "/settings", "/profile" })
		String underUrlRules() {
			return Handlers.ran();
		}

		@AuthorizeRequest("${shop.reports:hasRole('B')}")
		@GetMapping({ "/reports", "/both" })
		String reports() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@grants.has('${shop.grant:orders}')")
		@GetMapping("/orders")
		String orders() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole(" + ROLES + ".AUDITOR) or hasRole(@roles.CLERK)")
		@GetMapping("/books")
		String books() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasAuthority('PAY')")
		@GetMapping("/twice")
		String first() {
			return Handlers.ran();
		}

		@AuthorizeRequest("${shop.second:hasRole('C')}")
		@RequestMapping(path = "/twice", method = { RequestMethod.GET, RequestMethod.POST })
		String second() {
			return Handlers.ran();
		}

		@Secured("ROLE_PAY")
		@GetMapping("/pay")
		String pay() {
			return Handlers.ran();
		}

	}

}
