package io.github.authorizerequest.internal.map;

import java.util.List;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.web.servlet.DelegatingFilterProxyRegistrationBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.util.AntPathMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.UrlHandlerFilter;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.util.pattern.PathPatternParser;

import static io.github.authorizerequest.internal.map.Maps.reach;
import static io.github.authorizerequest.internal.map.Maps.route;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher.pathPattern;
import static org.springframework.security.web.util.matcher.RegexRequestMatcher.regexMatcher;

/**
 * Each test has a real request that gets in where the map might say "denied", and a sound
 * twin where it must go on saying so.
 */
class DeniedIsAPromiseTests {

	private static final Site.Urls ADMIN_AREA = (urls, rules) -> urls.requestMatchers(pathPattern("/admin/**"))
		.hasRole("ADMIN")
		.requestMatchers(regexMatcher("/docs/.*"))
		.hasRole("ADMIN")
		.anyRequest()
		.authenticated();

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void mvcMayMatchALetterCaseThatTheUrlRuleDoesNot(boolean parsed) {
		try (App app = Site.with(ADMIN_AREA).withBean("anyCase", WebMvcConfigurer.class, new AnyCase(parsed)).start()) {
			AccessMap map = app.rules().accessMap();
			app.guards("/admin/users", "ADMIN", "-");
			app.allows("-", "/ADMIN/users");
			app.allows("-", "/DOCS/plan");
			app.denies(App.ANONYMOUS, "/ADMIN/users");
			assertThat(reach(map, "/admin/users")).isEqualTo("authenticated? ADMIN MANAGER?");
			assertThat(reach(map, "/docs/{slug:[a-z]+}")).isEqualTo("authenticated? ADMIN MANAGER?");
			assertThat(route(map, "/admin/users").note()).contains("another letter case");
			assertThat(reach(map, "/reports")).isEqualTo("MANAGER");
		}
	}

	@Test
	void aRuleInAnyCaseOrOnTheServletsOwnPrefixStillDenies() {
		PathPatternParser parser = new PathPatternParser();
		parser.setCaseSensitive(false);
		try (App app = Site
			.with((urls, rules) -> urls
				.requestMatchers(PathPatternRequestMatcher.withPathPatternParser(parser).matcher("/api/admin/**"))
				.hasRole("ADMIN")
				.requestMatchers(pathPattern("/api/error"))
				.permitAll()
				.requestMatchers(pathPattern("/api/**"))
				.authenticated()
				.anyRequest()
				.permitAll())
			.with("spring.mvc.servlet.path=/api")
			.withBean("anyCase", WebMvcConfigurer.class, new AnyCase(true))
			.serve()) {
			AccessMap map = app.rules().accessMap();
			app.guards("/api/ADMIN/users", "ADMIN", "-");
			app.stops(404, App.ANONYMOUS, "/API/any");
			assertThat(reach(map, "/api/admin/users")).isEqualTo("ADMIN");
			assertThat(reach(map, "/api/any")).isEqualTo("authenticated ADMIN MANAGER");
		}
	}

	@Test
	void headRunsAHandlerWhoseUrlRuleNamesGet() {
		RouterFunction<ServerResponse> function = RouterFunctions.route()
			.GET("/admin/jobs/all", (request) -> ServerResponse.ok().body(Handlers.ran()))
			.build();
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers(HttpMethod.GET, "/admin/**", "/reports")
				.hasRole("ADMIN")
				.requestMatchers(HttpMethod.GET, "/pages/**")
				.permitAll()
				.anyRequest()
				.authenticated())
			.withBean("function", RouterFunction.class, function)
			.start()) {
			AccessMap map = app.rules().accessMap();
			app.guards("/admin/users", "ADMIN", "-");
			app.allows("-", "HEAD /admin/users");
			assertThat(reach(map, "/admin/users")).isEqualTo("authenticated? ADMIN MANAGER?");
			assertThat(route(map, "/admin/users").note()).contains("HEAD");
			app.guards("HEAD /reports", "MANAGER", "-");
			assertThat(reach(map, "/reports")).isEqualTo("MANAGER?");
			// A stricter rule for HEAD takes nothing from GET.
			assertThat(reach(map, "/pages/{name}")).isEqualTo("anonymous authenticated ADMIN MANAGER");
			app.stops(404, "-", "HEAD /admin/jobs/all");
			assertThat(reach(map, "/admin/jobs/all")).isEqualTo("ADMIN");
		}
	}

	@ParameterizedTest
	@CsvSource({ "wraps,0,200", "wraps,-200,403", "redirects,0,308" })
	void aTrailingSlashThatIsTrimmedAfterSecurityGetsRoundAnExactPath(String way, int order, int status) {
		UrlHandlerFilter.Builder.TrailingSlashSpec slash = UrlHandlerFilter.trailingSlashHandler("/**");
		FilterRegistrationBean<Filter> filter = new FilterRegistrationBean<>(
				(way.equals("wraps") ? slash.wrapRequest() : slash.redirect(HttpStatus.PERMANENT_REDIRECT)).build());
		filter.setOrder(order);
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/any", "/admin/**")
				.hasRole("ADMIN")
				.requestMatchers("/error")
				.permitAll()
				.anyRequest()
				.authenticated())
			.withBean("slash", FilterRegistrationBean.class, filter)
			.serve()) {
			AccessMap map = app.rules().accessMap();
			assertThat(app.send("-", "/any/").status()).isEqualTo(status);
			assertThat(reach(map, "/any")).isEqualTo((status == 200) ? "authenticated? ADMIN MANAGER?" : "ADMIN");
			assertThat(reach(map, "/admin/users")).isEqualTo("ADMIN");
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void outsideEachChainAFilterOfTheApplicationsMayLogCallersIn(boolean runs) {
		FilterRegistrationBean<Filter> login = new FilterRegistrationBean<>(new HeaderLogin());
		login.addUrlPatterns(runs ? "/*" : "/users/*");
		try (App app = Site
			.with((urls, rules) -> urls.anyRequest().authenticated(), (http) -> http.securityMatcher("/admin/**"))
			.withBean("login", FilterRegistrationBean.class, login)
			.serve()) {
			AccessMap map = app.rules().accessMap();
			for (String path : List.of("/reports", "/staff")) {
				assertThat(app.send("MANAGER", path).runs()).isEqualTo(runs ? 1 : 0);
				assertThat(app.send("-", path).runs()).isZero();
				assertThat(reach(map, path)).isEqualTo(runs ? "MANAGER?" : "");
			}
			assertThat(reach(map, "/any")).isEqualTo("anonymous authenticated MANAGER");
		}
	}

	@Test
	void securitysFilterMayBeRegisteredForSomePaths() {
		DelegatingFilterProxyRegistrationBean some = new DelegatingFilterProxyRegistrationBean(
				"springSecurityFilterChain");
		some.addUrlPatterns("/admin/*", "/pages/plan");
		try (App app = Site.with((urls, rules) -> urls.anyRequest().hasRole("ADMIN"))
			.withInitializer((context) -> context.addBeanFactoryPostProcessor(
					(beans) -> context.removeBeanDefinition("securityFilterChainRegistration")))
			.withBean("some", DelegatingFilterProxyRegistrationBean.class, some)
			.serve()) {
			AccessMap map = app.rules().accessMap();
			app.allows(App.ANONYMOUS, "/any");
			assertThat(reach(map, "/any")).isEqualTo("anonymous authenticated ADMIN MANAGER");
			app.guards("/admin/users", "ADMIN", "-");
			assertThat(reach(map, "/admin/users")).isEqualTo("ADMIN");
			app.allows(App.ANONYMOUS, "/pages/help");
			app.denies(App.ANONYMOUS, "/pages/plan");
			assertThat(reach(map, "/pages/{name}")).isEqualTo("anonymous? authenticated? ADMIN MANAGER?");
		}
	}

	@Test
	void securitysFilterMayBeRegisteredForOtherDispatchesOnly() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().hasRole("ADMIN"))
			.with("spring.security.filter.dispatcher-types=error")
			.serve()) {
			app.allows(App.ANONYMOUS, "/any");
			assertThat(reach(app.rules().accessMap(), "/any")).startsWith("anonymous ");
		}
	}

	@Test
	void aSlashInAVariablesConstraintBeginsNoSegment() {
		try (App app = withPeople((urls,
				rules) -> urls.requestMatchers("/notes/*", "/tags/{tag:[^\\/]+}").permitAll().anyRequest().denyAll())
			.start()) {
			AccessMap map = app.rules().accessMap();
			app.allows(App.ANONYMOUS, "/notes/plan");
			assertThat(reach(map, "/notes/{name:[^\\/]+}")).startsWith("anonymous ");
			app.allows(App.ANONYMOUS, "/tags/all");
			assertThat(reach(map, "/tags/all")).startsWith("anonymous ");
		}
	}

	@Test
	void aLiteralPathIsNoPartOfARouteIfItAsksNoMoreOfARequest() {
		try (App app = withPeople((urls, rules) -> urls.requestMatchers("/people/me", "/teams/me", "/clubs/me")
			.permitAll()
			.anyRequest()
			.hasRole("ADMIN")).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(app.allows(App.ANONYMOUS, "/people/me").body()).isEqualTo("me");
			assertThat(reach(map, "/people/{id}")).isEqualTo("ADMIN");
			assertThat(app.allows(App.ANONYMOUS, "/teams/me?full").body()).isEqualTo("me");
			assertThat(reach(map, "/teams/{id}")).isEqualTo("ADMIN");
			assertThat(app.allows(App.ANONYMOUS, "/clubs/me").body()).isEqualTo("any");
			assertThat(reach(map, "/clubs/{id}")).startsWith("anonymous? ");
		}
	}

	@Test
	void theHandlerForASingleStarServesWhateverIsLeft() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().hasRole("ADMIN"))
			.with("spring.mvc.static-path-pattern=/*", "spring.web.resources.static-locations=classpath:/released/")
			.start()) {
			assertThat(app.send("ADMIN", "/plain-format-1.txt").status()).isEqualTo(200);
			assertThat(app.rules().accessMap().routes()).filteredOn((route) -> route.path().equals("/**"))
				.singleElement()
				.satisfies((route) -> {
					assertThat(route.kind()).isEqualTo(Kind.RESOURCES);
					assertThat(route.exempt()).isTrue();
					assertThat(route.access().get("authenticated").verdict()).isEqualTo(Verdict.DENIED);
				});
		}
	}

	private static App withPeople(Site.Urls urls) {
		return Site.with(urls).withBean("people", People.class, new People());
	}

	@RestController
	static class People {

		@GetMapping({ "/notes/{name:[^\\/]+}", "/tags/all", "/clubs/{id}" })
		String plain() {
			return Handlers.ran("any");
		}

		@GetMapping(path = "/people/{id}", produces = "application/json")
		String person() {
			return Handlers.ran("any");
		}

		@GetMapping(path = "/teams/{id}", produces = "application/json", params = "full")
		String team() {
			return Handlers.ran("any");
		}

		@GetMapping(path = { "/people/me", "/teams/me" }, produces = "application/json")
		String me() {
			return Handlers.ran("me");
		}

		@GetMapping(path = "/clubs/me", params = "full")
		String myClub() {
			return Handlers.ran("me");
		}

	}

	record AnyCase(boolean parsed) implements WebMvcConfigurer {

		@Override
		@SuppressWarnings("removal")
		public void configurePathMatch(PathMatchConfigurer paths) {
			PathPatternParser parser = new PathPatternParser();
			parser.setCaseSensitive(false);
			AntPathMatcher matcher = new AntPathMatcher();
			matcher.setCaseSensitive(false);
			if (this.parsed) {
				paths.setPatternParser(parser);
			}
			else {
				paths.setPatternParser(null).setPathMatcher(matcher);
			}
		}

	}

}
