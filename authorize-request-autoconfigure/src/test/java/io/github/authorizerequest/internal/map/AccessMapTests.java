package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpMethod;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.event.AuthorizationEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.NegatedRequestMatcher;
import org.springframework.security.web.util.matcher.ParameterRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.stereotype.Component;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class AccessMapTests {

	@Test
	void listsEachRouteOfEachServletInOrder() {
		try (App app = SecondServlet.addTo(App.of(Shop.class, Beans.class), Reports.class)
			.with("authorize-request.role-hierarchy=OWNER > MANAGER", "authorize-request.known-roles=OWNER,MANAGER",
					"authorize-request.known-authorities=read,MANAGER", "spring.mvc.apiversion.use.header=X-Version")
			.start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(map.callers()).containsExactly("anonymous", "authenticated", "MANAGER", "OWNER", "'MANAGER'",
					"read");
			List<Route> routes = map.routes().stream().filter((each) -> each.kind() == Kind.CONTROLLER).toList();
			assertThat(routes)
				.extracting(Route::verb, Route::path, Route::conditions, Route::handler, Route::rule, Route::declaredAt,
						Route::exempt)
				.containsExactly(tuple("*", "/error", "", "BasicErrorController#error", null, null, true),
						tuple("*", "/error", "produces(text/html)", "BasicErrorController#errorHtml", null, null, true),
						tuple("GET", "/second/reports", "", "Reports#reports", "hasRole('MANAGER')", "Reports#reports",
								false),
						tuple("GET", "/shop/{id}", "", "Shop#show",
								"hasRole('MANAGER') or isAuthenticated() and @beans.called()", "Shop", false),
						tuple("PUT", "/shop/{id}", "params(a, b=1) headers(X) consumes(text/csv) version(2)",
								"Shop#change", "@beans.called() or permitAll", "Shop#change", false));
			assertThat(routes.get(3).access().values()).extracting(Access::verdict)
				.containsExactly(Verdict.DENIED, Verdict.DEPENDS, Verdict.ALLOWED, Verdict.ALLOWED, Verdict.DEPENDS,
						Verdict.DEPENDS);
			assertThat(routes.get(4).access().values()).extracting(Access::verdict).containsOnly(Verdict.DEPENDS);
			assertThat(app.bean(Beans.class).calls).isEmpty();
		}
	}

	@ParameterizedTest
	@CsvSource({ "/admin/page,denied denied allowed", "/admin/{id},denied denied allowed",
			"/admin/**,denied denied allowed", "/items/{id},denied allowed allowed",
			"/own/{name},denied depends depends", "/files/{name},depends depends depends",
			"/files/**,depends depends depends", "/digits/{id},depends depends depends",
			"/star/{x},allowed allowed allowed", "/custom,depends depends depends", "/blind,depends depends depends",
			"/wrapped,depends depends depends", "/closed,denied denied denied", "/unmatched,denied denied denied",
			"/verbs,depends depends depends", "/query,depends depends depends", "/header,depends depends depends",
			"/outside,allowed allowed allowed" })
	void judgesUrlRulesOnlyWhereNoRequestCouldDiffer(String path, String verdicts) {
		try (App app = App.of(UrlRules.class, Beans.class).start()) {
			register(app, RequestMappingInfo.paths(path), "none");
			Route route = app.rules()
				.accessMap()
				.routes()
				.stream()
				.filter((each) -> each.path().equals(path))
				.findFirst()
				.orElseThrow();
			assertThat(Stream.of("anonymous", "authenticated", "ADMIN")
				.map((caller) -> route.access()
					.getOrDefault(caller, route.access().get("authenticated"))
					.urlRules()
					.toString()))
				.containsExactly(verdicts.split(" "));
			assertThat(app.bean(Beans.class).calls).isEmpty();
		}
	}

	@ParameterizedTest
	@ValueSource(longs = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 })
	void allowedAndDeniedAreNeverWrong(long seed) {
		Random random = new Random(seed);
		try (App app = App.of(GeneratedUrlRules.class)
			.withBean("random", Random.class, random)
			.with("authorize-request.role-hierarchy=A > B", "logging.level.root=off",
					"authorize-request.unannotated=" + pick(random, "allow", "deny"),
					"authorize-request.enabled=" + (seed != 12))
			.start()) {
			for (String path : List.of("/a/b", "/b", "/c/{x}", "/d/{x}/a", "/e/**", "/f/{x}.txt", "/{x}/g/g/g")) {
				RequestMappingInfo.Builder route = RequestMappingInfo.paths(path);
				register(app, random.nextBoolean() ? route.methods(RequestMethod.GET) : route,
						pick(random, "none", "role", "open", "mixed", "anonymous"));
			}
			int sure = 0;
			for (Route route : app.rules().accessMap().routes().stream().filter((each) -> !each.exempt()).toList()) {
				for (Map.Entry<String, Access> cell : route.access().entrySet()) {
					for (int i = 0; i < 8 && cell.getValue().verdict() != Verdict.DEPENDS; i++, sure++) {
						String line = (route.verb().equals("*") ? pick(random, "GET", "POST") : "GET") + " "
								+ route.path()
									.replace("{x}", pick(random, "a", "b", "1"))
									.replace("/**", pick(random, "", "/", "/a", "/b/a"))
								+ pick(random, "", "?q=1");
						String caller = cell.getKey().equals("anonymous") ? null
								: cell.getKey().replace("authenticated", "-");
						assertThat(app.send(caller, line).runs() == 1).as("%s for %s", line, cell)
							.isEqualTo(cell.getValue().verdict() == Verdict.ALLOWED);
					}
				}
			}
			assertThat(sure).isGreaterThan(20);
		}
	}

	private static void register(App app, RequestMappingInfo.Builder route, String method) {
		RequestMappingHandlerMapping mapping = app.bean(RequestMappingHandlerMapping.class);
		mapping.registerMapping(route.options(mapping.getBuilderConfiguration()).build(), new Generated(),
				ReflectionUtils.findMethod(Generated.class, method));
	}

	private static String pick(Random random, String... choices) {
		return choices[random.nextInt(choices.length)];
	}

	@ResponseBody
	static class Generated {

		String none() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('B')")
		String role() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A') or !isAnonymous() and request.queryString == null")
		String mixed() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('ANONYMOUS')")
		String anonymous() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class GeneratedUrlRules {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules, Random random) {
			switch (random.nextInt(5)) {
				case 0 -> http.anonymous((anonymous) -> anonymous.disable());
				case 1 -> http.anonymous((anonymous) -> anonymous.authorities("ROLE_B"));
				case 2 -> http.securityMatcher("/a/**", "/c/a", "/e/**", "/f/*");
				default -> http.formLogin((login) -> login.permitAll());
			}
			return HeaderLogin.addTo(http).authorizeHttpRequests((requests) -> {
				for (int i = 0; i < 6; i++) {
					String pattern = pick(random, "/a/**", "/b", "/c/a", "/c/*", "/c/{v:\\d+}", "/d/{v}/a", "/e/**",
							"/e/*/a", "/e", "/f/a.*", "/f/{*rest}");
					var url = switch (random.nextInt(8)) {
						case 0 -> requests.requestMatchers(HttpMethod.POST, pattern);
						case 1 -> requests.requestMatchers(rules.annotatedHandlers());
						case 2 -> requests
							.requestMatchers(new AndRequestMatcher(PathPatternRequestMatcher.pathPattern(pattern),
									RegexRequestMatcher.regexMatcher(".*q=1")));
						default -> requests.requestMatchers(pattern);
					};
					List.<Runnable>of(url::permitAll, url::denyAll, url::authenticated, url::anonymous,
							() -> url.hasRole("A"), () -> url.not().hasRole("B"),
							() -> url.access(rules.access("!hasRole('A')")),
							() -> url.access((caller, context) -> new AuthorizationDecision(
									context.getRequest().getQueryString() == null)))
						.get(random.nextInt(8))
						.run();
				}
				requests.anyRequest().authenticated();
			}).build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class UrlRules {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules, Beans beans) {
			return HeaderLogin.addTo(http)
				.securityMatcher(new NegatedRequestMatcher(PathPatternRequestMatcher.pathPattern("/outside")))
				.formLogin((login) -> login.permitAll())
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/admin/**")
					.hasRole("ADMIN")
					.requestMatchers("/items/{id}")
					.authenticated()
					.requestMatchers("/own/{name}")
					.access(rules.access("isAuthenticated() and @beans.called()"))
					.requestMatchers("/files/public")
					.permitAll()
					.requestMatchers("/digits/{id:\\d+}", "/star/*")
					.permitAll()
					.requestMatchers("/custom")
					.access((caller, context) -> new AuthorizationDecision(caller.get() != null && beans.called()))
					.requestMatchers("/blind")
					.access((caller, context) -> new AuthorizationDecision(true))
					.requestMatchers("/wrapped")
					.access((caller, context) -> AuthorityAuthorizationManager.hasRole("ADMIN")
						.authorize(caller, context))
					.requestMatchers("/closed")
					.denyAll()
					.requestMatchers(HttpMethod.GET, "/verbs")
					.permitAll()
					.requestMatchers(
							new AndRequestMatcher(PathPatternRequestMatcher.pathPattern("/query"),
									new ParameterRequestMatcher("a", "b")),
							new AndRequestMatcher(PathPatternRequestMatcher.pathPattern("/header"),
									new RequestHeaderRequestMatcher("X")))
					.permitAll())
				.build();
		}

	}

	@Component("beans")
	static class Beans {

		final List<Object> calls = new ArrayList<>();

		public boolean called() {
			return this.calls.add("called");
		}

		@org.springframework.context.event.EventListener
		void heard(AuthorizationEvent event) {
			this.calls.add(event);
		}

	}

	@RestController
	@AuthorizeRequest("hasRole('MANAGER') or isAuthenticated() and @beans.called()")
	static class Shop {

		@GetMapping("/shop/{id}")
		void show() {
		}

		@AuthorizeRequest("@beans.called() or permitAll")
		@PutMapping(path = "/shop/{id}", params = { "b=1", "a" }, headers = "X", consumes = "text/csv", version = "2")
		void change() {
		}

	}

}
