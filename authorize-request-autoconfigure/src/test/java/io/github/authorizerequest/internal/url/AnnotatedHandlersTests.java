package io.github.authorizerequest.internal.url;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.enforce.DispatchFixtures;
import io.github.authorizerequest.internal.enforce.RulePromise;
import io.github.authorizerequest.internal.enforce.VariableFixtures;
import io.github.authorizerequest.internal.handlers.UnannotatedFixtures;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.url.MatcherFixtures.CatchAllPage;
import io.github.authorizerequest.internal.url.MatcherFixtures.Chain;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Component;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.UrlPathHelper;

import static org.assertj.core.api.Assertions.assertThat;

class AnnotatedHandlersTests {

	@Test
	void leavesAnnotatedHandlersToTheirRulesAndOthersToUrlRules() {
		try (App app = App
			.of(Chain.class, UnannotatedFixtures.Marked.class, UnannotatedFixtures.Forgotten.class, Reports.class)
			.start()) {
			app.allows(App.ANONYMOUS, "/marked");
			app.guards("/reports", "MANAGER", "USER");
			app.guards("/forgotten", "USER", App.ANONYMOUS);
			app.denies(App.ANONYMOUS, "POST /marked");
			app.denies(App.ANONYMOUS, "/missing");
		}
	}

	@Test
	void matchesNothingWhenEnforcementIsOff() {
		try (App app = App.of(Chain.class, Reports.class).with("authorize-request.enabled=false").start()) {
			app.guards("/reports", "USER", App.ANONYMOUS);
			assertThat(app.rules().canAccess(null, "GET", "/reports")).isFalse();
			assertThat(app.rules().canAccess(HeaderLogin.caller("USER"), "GET", "/reports")).isTrue();
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/forgotten", "/functional" })
	void aRequestItLetThroughIsDeniedAtAHandlerWithoutARule(String target) {
		try (App app = App
			.of(Chain.class, Rewriter.class, UnannotatedFixtures.Marked.class, UnannotatedFixtures.Forgotten.class,
					UnannotatedFixtures.Functional.class)
			.serve()) {
			app.allows(App.ANONYMOUS, "/marked");
			app.denies(App.ANONYMOUS, "/marked", "X-Rewrite", target);
			app.denies("USER", "/marked", "X-Rewrite", target);
			assertThat(app.stops(500, App.ANONYMOUS, "/marked", "X-Rewrite", "fail").body())
				.contains("Internal Server Error");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/forgotten", "/functional" })
	void soIsOneThatItLetPastTheWholeChain(String target) {
		try (App app = App
			.of(Ignoring.class, Rewriter.class, UnannotatedFixtures.Marked.class, UnannotatedFixtures.Forgotten.class,
					UnannotatedFixtures.Functional.class)
			.serve()) {
			app.allows(App.ANONYMOUS, "/marked");
			app.stops(403, App.ANONYMOUS, "/marked", "X-Rewrite", target);
		}
	}

	@Test
	void aGuardedHandlerMayForwardToOneThatUrlRulesAllow() {
		try (App app = App.of(Chain.class, DispatchFixtures.Dispatching.class, UnannotatedFixtures.Forgotten.class)
			.serve()) {
			app.guards("/forward?to=/forgotten", "USER", App.ANONYMOUS);
		}
	}

	@Test
	void leavesTheRequestAsItFoundIt() {
		try (App app = App.of(VariableFixtures.Orders.class).start()) {
			MockHttpServletRequest request = new MockHttpServletRequest("GET", "/numbers/2");
			ServerRequestObservationContext observation = new ServerRequestObservationContext(request,
					new MockHttpServletResponse());
			request.setAttribute(ServerHttpObservationFilter.CURRENT_OBSERVATION_CONTEXT_ATTRIBUTE, observation);
			request.setAttribute(UrlPathHelper.PATH_ATTRIBUTE, "/earlier");
			assertThat(app.rules().annotatedHandlers().matches(request)).isTrue();
			request.removeAttribute(RulePromise.class.getName());
			assertThat(Collections.list(request.getAttributeNames())).containsExactly(
					ServerHttpObservationFilter.CURRENT_OBSERVATION_CONTEXT_ATTRIBUTE, UrlPathHelper.PATH_ATTRIBUTE);
			assertThat(observation.getPathPattern()).isNull();
		}
	}

	@Test
	void doesNotMatchForAnotherKindOfServlet() {
		HttpServlet plain = new HttpServlet() {
			@Override
			protected void doGet(HttpServletRequest request, HttpServletResponse response) {
				Handlers.ran();
			}
		};
		try (App app = App.of(Chain.class, UnannotatedFixtures.Marked.class)
			.withBean("plain", ServletRegistrationBean.class, new ServletRegistrationBean<>(plain, "/marked"))
			.serve()) {
			app.guards("/marked", "USER", App.ANONYMOUS);
			assertThat(app.rules().canAccess(null, "GET", "/marked")).isFalse();
		}
	}

	@Test
	void doesNotMatchOnTheManagementPort() throws Exception {
		try (App app = App.of(Chain.class, CatchAllPage.class)
			.with("management.server.port=0", "management.server.address=127.0.0.1")
			.serveAll()) {
			app.allows(App.ANONYMOUS, "/actuator/health");
			URI health = URI.create("http://127.0.0.1:"
					+ app.context().getEnvironment().getProperty("local.management.port") + "/actuator/health");
			HttpURLConnection loggedIn = (HttpURLConnection) health.toURL().openConnection();
			loggedIn.setRequestProperty("X-Caller", "USER");
			assertThat(loggedIn.getResponseCode()).isEqualTo(200);
			assertThat(((HttpURLConnection) health.toURL().openConnection()).getResponseCode()).isEqualTo(401);
		}
	}

	@ParameterizedTest
	@CsvSource({ "1,'',''", "2,/shop,/api" })
	void agreesWithRealDispatchOnGeneratedRoutes(long seed, String contextPath, String servletPath) {
		Random random = new Random(seed);
		try (App app = SecondServlet.addTo(App.of(Recorder.class, Shadow.class))
			.with("server.servlet.context-path=" + contextPath, "spring.mvc.servlet.path=" + servletPath + "/",
					"spring.mvc.apiversion.use.header=X-Version", "spring.mvc.apiversion.required=false",
					"logging.level.root=off")
			.serve()) {
			app.bean(Dispatchers.class)
				.ready()
				.forEach((servlet) -> addRoutes(servlet.context().getBean(RequestMappingHandlerMapping.class), random));
			Map<String, Integer> seen = new HashMap<>();
			for (int i = 0; i < 800; i++) {
				String line = pick(random, "GET ", "GET ", "POST ", "HEAD ", "OPTIONS ") + contextPath
						+ pick(random, servletPath, "/second")
						+ pick(random, "/a", "/b", "/a/b", "/a/c", "/c/b", "/a/", "/%61", "/c/c/c")
						+ pick(random, "", "?p=1", "?p=2");
				Reply reply = app.send(App.ANONYMOUS, line, "Accept", pick(random, "*/*", "text/plain", "text/csv"),
						"Content-Type", pick(random, "text/plain", "text/csv"), pick(random, "X-Mode", "X-Other"), "1",
						pick(random, "X-Version", "X-Other"), pick(random, "1", "2", "9"));
				String served = String.valueOf(reply.header("X-Served"));
				assertThat(app.bean(Recorder.class).matched).as(line).isEqualTo(served.equals("guarded"));
				seen.merge(served, 1, Integer::sum);
			}
			assertThat(seen).containsOnlyKeys("guarded", "unguarded", "null")
				.allSatisfy((kind, count) -> assertThat(count).isGreaterThan(50));
		}
	}

	private static void addRoutes(RequestMappingHandlerMapping mapping, Random random) {
		for (int i = 0; i < 30; i++) {
			RequestMappingInfo.Builder route = RequestMappingInfo
				.paths(pick(random, "/a", "/b", "/{x}", "/a/{x}", "/{x}/b", "/a/**", "/a/b"))
				.options(mapping.getBuilderConfiguration());
			List<Runnable> conditions = List.of(() -> route.methods(RequestMethod.valueOf(pick(random, "GET", "POST"))),
					() -> route.params(pick(random, "p=1", "!p")), () -> route.headers("X-Mode"),
					() -> route.consumes("text/csv"), () -> route.produces(pick(random, "text/csv", "text/plain")),
					() -> route.version(pick(random, "1", "2+")));
			conditions.stream().filter((each) -> random.nextInt(3) == 0).forEach(Runnable::run);
			if (!mapping.getHandlerMethods().containsKey(route.build())) {
				mapping.registerMapping(route.build(), new Generated(), ReflectionUtils.findMethod(Generated.class,
						pick(random, "guarded", "unguarded"), HttpServletResponse.class));
			}
		}
	}

	private static String pick(Random random, String... choices) {
		return choices[random.nextInt(choices.length)];
	}

	static class Generated {

		@AuthorizeRequest("permitAll")
		void guarded(HttpServletResponse response) {
			response.setHeader("X-Served", "guarded");
		}

		void unguarded(HttpServletResponse response) {
			response.setHeader("X-Served", "unguarded");
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Shadow {

		@Bean
		RouterFunction<ServerResponse> earlierMapping() {
			return RouterFunctions.route().POST("/b", (request) -> ServerResponse.ok().build()).build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Recorder {

		volatile boolean matched;

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
					.permitAll()
					.requestMatchers((request) -> {
						this.matched = rules.annotatedHandlers().matches(request);
						return true;
					})
					.permitAll())
				.build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Ignoring {

		@Bean
		WebSecurityCustomizer ignoring(AuthorizeRequestRules rules) {
			return (web) -> web.ignoring().requestMatchers(rules.annotatedHandlers());
		}

	}

	@Component
	static class Rewriter extends OncePerRequestFilter {

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
				throws ServletException, IOException {
			String target = request.getHeader("X-Rewrite");
			Assert.state(!"fail".equals(target), "The filter failed");
			chain.doFilter((target == null) ? request : new HttpServletRequestWrapper(request) {
				@Override
				public String getRequestURI() {
					return target;
				}
			}, response);
		}

	}

}
