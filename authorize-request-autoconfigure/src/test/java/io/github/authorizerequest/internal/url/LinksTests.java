package io.github.authorizerequest.internal.url;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.enforce.DispatchFixtures;
import io.github.authorizerequest.internal.enforce.VariableFixtures;
import io.github.authorizerequest.internal.handlers.UnannotatedFixtures;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.authorization.event.AuthorizationEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.NegatedRequestMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class LinksTests {

	private static App app;

	private static final List<Object> EVENTS = new ArrayList<>();

	@BeforeAll
	static void start() {
		app = SecondServlet
			.addTo(App.of(Chains.class, Pages.class, Reports.class, VariableFixtures.Tenants.class,
					UnannotatedFixtures.Forgotten.class), DispatchFixtures.Child.class)
			.with("authorize-request.unannotated=deny")
			.withInitializer((context) -> context.addApplicationListener(EVENTS::add))
			.serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@AfterEach
	void forgetRequest() {
		RequestContextHolder.resetRequestAttributes();
	}

	@ParameterizedTest
	@ValueSource(strings = { "GET /reports", "HEAD /reports", "GET /second/child", "GET /admin/page",
			"GET /bob/declared", "GET /b%6Fb/undeclared", "GET /forgotten", "GET /outside/page", "GET /query?n=1&n=2",
			"GET /query?n=3", "GET /query?n", "GET /query", "GET /query?n=x", "POST /reports", "GET /holder",
			"GET /bean/bob" })
	void answersAsARealRequestWouldWithoutRunningOrPublishing(String line) {
		for (String caller : Arrays.asList(null, "USER", "MANAGER", "ADMIN", "ADMIN,MANAGER", "bob as -")) {
			EVENTS.clear();
			int runs = Handlers.runs();
			boolean answer = can(caller, line);
			assertThat(Handlers.runs()).isEqualTo(runs);
			assertThat(EVENTS).noneMatch(AuthorizationEvent.class::isInstance);
			assertThat(answer).as("%s for %s", line, caller).isEqualTo(app.send(caller, line).runs() == 1);
			assertThat(SecurityContextHolder.getContext().getAuthentication()).isNull();
		}
	}

	@Test
	void answersForTheCurrentCallerToo() {
		Authentication caller = HeaderLogin.caller("MANAGER");
		SecurityContextHolder.setContext(new SecurityContextImpl(caller));
		try {
			assertThat(app.rules().canAccess(caller, "GET", "/reports")).isTrue();
			assertThat(app.rules().canAccess(caller, "GET", "/admin/page")).isFalse();
		}
		finally {
			SecurityContextHolder.clearContext();
		}
	}

	@Test
	void aPathWithoutAHandlerIsLeftToUrlRules() {
		assertThat(can("ADMIN", "get /admin/logo.png#top")).isTrue();
		assertThat(can("USER", "get /admin/logo.png")).isFalse();
	}

	@Test
	void addressAndHeadersAreThoseOfTheCurrentRequest() {
		for (String line : List.of("GET /address", "GET /header", "GET /url-address")) {
			assertThat(can("USER", line)).isFalse();
			MockHttpServletRequest current = new MockHttpServletRequest("POST", "/elsewhere");
			RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(current));
			assertThat(can("USER", line)).isTrue();
			current.setRemoteAddr("10.0.0.1");
			current.addHeader("X-Blocked", "yes");
			assertThat(can("USER", line)).isFalse();
			assertThat(Collections.list(current.getAttributeNames())).isEmpty();
			forgetRequest();
		}
	}

	@Test
	void mappingsSeeTheHeadersOfTheCurrentRequestButNotItsBodysType() {
		MockHttpServletRequest current = new MockHttpServletRequest();
		current.addHeader("X-Mode", "1");
		current.addHeader("Accept", "text/html");
		current.setContentType("text/plain");
		RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(current));
		for (String line : List.of("GET /mode", "GET /csv", "POST /typed")) {
			assertThat(can("A,B", line)).as(line).isTrue();
			assertThat(can("B", line)).as(line).isFalse();
		}
		assertThat(can("A", "POST /typed")).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "//reports", "/x/../reports", "/./reports", "/%zz" })
	void aPathThatIsNotNormalIsClosed(String path) {
		assertThat(can("USER", "GET " + path)).isFalse();
	}

	@Test
	void aLinksRequestIsSplitAsTheServerWouldSplitIt() {
		try (App shop = SecondServlet.addTo(App.of()).with("server.servlet.context-path=/shop").serve()) {
			HttpServletRequest link = new StandInRequest(shop.bean(Dispatchers.class), null, "GET",
					"/second/a%20b?flag");
			assertThat(Arrays.asList(link.getRequestURI(), link.getServletPath(), link.getPathInfo(),
					link.getParameter("flag"), link.getContentType(), link.getCharacterEncoding()))
				.containsExactly("/shop/second/a%20b", "/second", "/a b", "", null, "UTF-8");
		}
	}

	@Test
	void badArgumentsAreNamed() {
		assertThatIllegalArgumentException().isThrownBy(() -> can("USER", "GET reports"))
			.withMessageContaining("must begin with a slash");
		assertThatIllegalArgumentException().isThrownBy(() -> can("USER", " /reports")).withMessageContaining("method");
	}

	@Test
	void springSecuritysEvaluatorGivesTheSameAnswers() {
		WebInvocationPrivilegeEvaluator evaluator = app.bean(WebInvocationPrivilegeEvaluator.class);
		assertThat(evaluator.isAllowed("/reports", HeaderLogin.caller("MANAGER"))).isTrue();
		assertThat(evaluator.isAllowed("/reports", HeaderLogin.caller("USER"))).isFalse();
		assertThat(evaluator.isAllowed("", "/reports", "GET", HeaderLogin.caller("MANAGER"))).isTrue();
		assertThat(evaluator.isAllowed("", "/reports", "POST", HeaderLogin.caller("MANAGER"))).isFalse();
		assertThat(evaluator.isAllowed("reports", HeaderLogin.caller("MANAGER"))).isFalse();
	}

	@Test
	void anEvaluatorOfTheApplicationsMustAgreeToo() {
		WebInvocationPrivilegeEvaluator own = new WebInvocationPrivilegeEvaluator() {
			@Override
			public boolean isAllowed(String uri, Authentication caller) {
				return caller.getName().equals("bob");
			}

			@Override
			public boolean isAllowed(String contextPath, String uri, String method, Authentication caller) {
				return isAllowed(uri, caller);
			}
		};
		try (App other = App.of(Reports.class)
			.withBean("own", WebSecurityCustomizer.class, (web) -> web.privilegeEvaluator(own))
			.start()) {
			WebInvocationPrivilegeEvaluator evaluator = other.bean(WebInvocationPrivilegeEvaluator.class);
			for (String caller : List.of("bob as MANAGER", "alice as MANAGER", "bob as USER")) {
				assertThat(evaluator.isAllowed("/reports", HeaderLogin.caller(caller)))
					.isEqualTo(evaluator.isAllowed("", "/reports", null, HeaderLogin.caller(caller)))
					.isEqualTo(caller.equals("bob as MANAGER"));
			}
		}
	}

	private static boolean can(String caller, String line) {
		return app.rules().canAccess(HeaderLogin.caller(caller), line.split(" ")[0], line.split(" ")[1]);
	}

	@RestController("pages")
	static class Pages {

		public boolean isBob() {
			return SecurityContextHolder.getContext().getAuthentication().getName().equals("bob");
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping({ "/admin/page", "/outside/page" })
		String both() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#n.contains(2) and request.getParameter('n') == '1' and request.queryString == 'n=1&n=2'")
		@GetMapping("/query")
		String query(@RequestParam List<Integer> n) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@pages.isBob()")
		@GetMapping("/holder")
		String holder() {
			return Handlers.ran();
		}

		@AuthorizeRequest("!hasIpAddress('10.0.0.0/8')")
		@GetMapping("/address")
		void address() {
		}

		@AuthorizeRequest("#blocked == null")
		@GetMapping("/header")
		void header(@RequestHeader(name = "X-Blocked", required = false) String blocked) {
		}

		@AuthorizeRequest("permitAll")
		@GetMapping({ "/url-address", "/bean/{name}" })
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@GetMapping(path = "/mode", headers = "X-Mode")
		void mode() {
		}

		@AuthorizeRequest("hasRole('A')")
		@GetMapping(path = "/csv", produces = "text/csv")
		void csv() {
		}

		@AuthorizeRequest("hasRole('A')")
		@PostMapping(path = "/typed", consumes = "application/json", produces = "application/json")
		void json() {
		}

		@AuthorizeRequest("hasRole('B')")
		@PostMapping(path = "/typed", consumes = "text/plain")
		void text() {
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Chains {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.securityMatcher(new NegatedRequestMatcher(PathPatternRequestMatcher.pathPattern("/outside/**")))
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/admin/**")
					.hasRole("ADMIN")
					.requestMatchers("/url-address")
					.access(rules.access("!hasIpAddress('10.0.0.0/8')"))
					.requestMatchers("/bean/{name}")
					.access(rules.access("#name == authentication.name"))
					.requestMatchers(rules.annotatedHandlers())
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

	}

}
