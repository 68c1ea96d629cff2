package io.github.authorizerequest.internal.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.authorization.AllAuthoritiesAuthorizationManager;
import org.springframework.security.authorization.AllRequiredFactorsAuthorizationManager;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

import static io.github.authorizerequest.internal.map.Maps.reach;
import static io.github.authorizerequest.internal.map.Maps.route;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.authorization.AuthorizationManagers.allOf;
import static org.springframework.security.authorization.AuthorizationManagers.anyOf;
import static org.springframework.security.authorization.AuthorizationManagers.not;

class UrlRuleTextTests {

	private static final Map<String, Function<AuthorizeRequestRules, AuthorizationManager<RequestAuthorizationContext>>> RULES = new LinkedHashMap<>();

	private static final List<String> TEXTS = new ArrayList<>();

	static {
		for (String text : List.of("hasIpAddress('10.0.0.0/8')", "hasIpAddress('0.0.0.0/0')",
				"hasRole('A') and hasRole('B') and hasRole('C')", "hasRole('A') and (hasRole('B') or hasRole('C'))",
				"isFullyAuthenticated()", "hasRole('A') and @beans.called()")) {
			expect(text, (rules) -> rules.access(text));
			expect(text, (rules) -> new WebExpressionAuthorizationManager(text));
		}
		expect(null, (rules) -> rules.access("hasRole('A') or hasAnyAuthority('and', 'not')"));
		expect(null, (rules) -> has("a"));
		expect(null, (rules) -> AuthenticatedAuthorizationManager.authenticated());
		expect("isFullyAuthenticated()", (rules) -> AuthenticatedAuthorizationManager.fullyAuthenticated());
		expect("isRememberMe()", (rules) -> AuthenticatedAuthorizationManager.rememberMe());
		expect("[a] and [b] and [c]", (rules) -> allOf(has("a"), has("b"), has("c")));
		expect("[a] and [b] and [c]", (rules) -> AllAuthoritiesAuthorizationManager.hasAllAuthorities("c", "b", "a"));
		expect("[a] and [b] or [a] and [c]", (rules) -> allOf(has("a"), anyOf(has("b"), has("c"))));
		expect("[a] and [b] or [c] and [d]", (rules) -> anyOf(allOf(has("a"), has("b")), allOf(has("c"), has("d"))));
		expect("[a] and not [b]", (rules) -> allOf(has("a"), not(has("b"))));
		expect("(hasRole('A')) and (request.secure)",
				(rules) -> allOf(rules.access("hasRole('A')"), rules.access("request.secure")));
		expect("[a] and (principal == 'x')",
				(rules) -> allOf(has("a"), new WebExpressionAuthorizationManager("principal == 'x'")));
		expect("<an address> or [a]",
				(rules) -> anyOf(has("a"), IpAddressAuthorizationManager.hasIpAddress("10.0.0.0/8")));
		expect("<an address, even a stranger's>", (rules) -> IpAddressAuthorizationManager.hasIpAddress("0.0.0.0/0"));
		expect("[FACTOR_OTT] and [a]",
				(rules) -> allOf(AllRequiredFactorsAuthorizationManager.<RequestAuthorizationContext>builder()
					.requireFactor((factor) -> factor.ottAuthority())
					.build(), has("a")));
		expect("<a custom manager>", (rules) -> (caller, context) -> new AuthorizationDecision(caller.get() != null));
	}

	private static void expect(String text,
			Function<AuthorizeRequestRules, AuthorizationManager<RequestAuthorizationContext>> rule) {
		RULES.put("/rule/" + RULES.size(), rule);
		TEXTS.add((text != null) ? text.replaceAll("\\[(\\w+)]", "hasAuthority('$1')") : null);
	}

	private static AuthorizationManager<RequestAuthorizationContext> has(String authority) {
		return AuthorityAuthorizationManager.hasAuthority(authority);
	}

	@Test
	void keepsTheTextWhereTheCellsCannotTell() {
		try (App app = App.of(EachRule.class, AccessMapTests.Beans.class).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(RULES.keySet().stream().map((path) -> route(map, path).urlRule()))
				.containsExactlyElementsOf(TEXTS);
			assertThat(route(map, "/verbs").urlRule())
				.isEqualTo("GET: permitAll; HEAD, POST, PUT, PATCH, DELETE: hasAuthority('ROLE_A')");
			assertThat(route(map, "/items/{id}").urlRule()).isEqualTo("most paths: hasAuthority('ROLE_A')");
			assertThat(app.bean(AccessMapTests.Beans.class).calls).isEmpty();
		}
	}

	@Test
	void namesTheResourcesThatAPatternSinglesOut(@TempDir Path files) throws IOException {
		for (String file : List.of("css/site.css", "reports/2026.pdf", "reports/open/a.txt", "main-1f3a.js", "b.txt",
				"c.txt")) {
			Files.createDirectories(files.resolve(file).getParent());
			Files.writeString(files.resolve(file), "");
		}
		// JUnit's classes serve as a location inside a jar.
		try (App app = App.of(EachRule.class, AccessMapTests.Beans.class)
			.with("spring.web.resources.static-locations=" + files.toUri() + ",classpath:/org/junit/jupiter/")
			.start()) {
			assertThat(route(app.rules().accessMap(), "/**").urlRule().split("; ")).containsExactly("/*.js: permitAll",
					"/api/io/**: denyAll", "/b.txt: isAuthenticated()", "/css/**: permitAll",
					"/reports/open/**: permitAll", "most paths: hasAuthority('ROLE_A')");
			assertThat(app.send(App.ANONYMOUS, "/reports/open/a.txt").status()).isEqualTo(200);
			app.denies(App.ANONYMOUS, "/reports/2026.pdf");
		}
	}

	@Test
	void tellsApartTwoRulesThatNameOneRoleUnderDifferentHierarchies() {
		try (App app = App.of(EachRule.class, AccessMapTests.Beans.class)
			.with("authorize-request.role-hierarchy=Z > Y > A")
			.start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/ranked")).isEqualTo("A Y Z");
			assertThat(reach(map, "/flat")).isEqualTo("A");
			assertThat(route(map, "/ranked").access()).isSameAs(route(map, "/error").access());
			app.guards("/flat", "A", "Z");
			app.guards("/ranked", "Z", "B");
		}
	}

	static class EachRule {

		@Bean
		RouterFunction<ServerResponse> functions() {
			RouterFunctions.Builder routes = RouterFunctions.route();
			HandlerFunction<ServerResponse> handler = (request) -> ServerResponse.ok().body(Handlers.ran());
			Stream.concat(RULES.keySet().stream(), Stream.of("/items/{id}", "/ranked", "/flat"))
				.forEach((path) -> routes.GET(path, handler));
			return routes.route(RequestPredicates.path("/verbs"), handler).build();
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http).authorizeHttpRequests((requests) -> {
				RULES.forEach((path, rule) -> requests.requestMatchers(path).access(rule.apply(rules)));
				requests.requestMatchers(HttpMethod.GET, "/verbs", "/items/new").permitAll();
				requests.requestMatchers("/css/**", "/reports/open/**", "/*.js").permitAll();
				requests.requestMatchers("/b.txt").authenticated();
				requests.requestMatchers("/api/io/**").denyAll();
				requests.requestMatchers("/flat").access(has("ROLE_A"));
				requests.anyRequest().hasRole("A");
			}).build();
		}

	}

}
