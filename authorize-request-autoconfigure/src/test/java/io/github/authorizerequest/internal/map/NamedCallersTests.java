package io.github.authorizerequest.internal.map;

import java.util.Map;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.map.GrantFixtures.Grants;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.context.annotation.Bean;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

import static io.github.authorizerequest.internal.map.Maps.callers;
import static io.github.authorizerequest.internal.map.Maps.reach;
import static io.github.authorizerequest.internal.map.Maps.route;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class NamedCallersTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Setup.class, Staff.class, Grants.class).start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			/ours       | list list,A,B
			/pre        | list list,A,B
			/url        | list list,A,B
			/lambda     | list list,A,B
			/both       | list,A,B
			/expression | list,A,B
			/own/{id}   | list? list,A,B?
			/pre/{id}   | list? list,A,B?
			/url/{id}   | anonymous? list? list,A,B? A?
			/header     | anonymous? list? list,A,B? A?
			/attribute  | anonymous? list? list,A,B? A?
			/throws     | anonymous? list? list,A,B? A?
			/refuses    | ''
			/abstains   | anonymous list list,A,B A
			""")
	void answersAllThatNeedsNoRequest(String path, String reach) {
		AccessMap map = app.rules().accessMap(callers("anonymous", "list", "list,A,B", "A"));
		assertThat(reach(map, path)).isEqualTo(reach);
		route(map, path).access().forEach((caller, access) -> {
			if (access.verdict() != Verdict.DEPENDS) {
				assertThat(app.send(caller.equals("anonymous") ? null : caller, path.replace("{id}", "1")).runs())
					.isEqualTo((access.verdict() == Verdict.ALLOWED) ? 1 : 0);
			}
		});
	}

	@Test
	void hidesAndRestoresTheThreadsCallerAndRequest() {
		SecurityContext context = new SecurityContextImpl(HeaderLogin.caller("list"));
		ServletRequestAttributes request = new ServletRequestAttributes(new MockHttpServletRequest());
		SecurityContextHolder.setContext(context);
		RequestContextHolder.setRequestAttributes(request);
		try {
			AccessMap map = app.rules().accessMap(callers("A"));
			assertThat(reach(map, "/ours")).isEmpty();
			assertThat(reach(map, "/header")).isEqualTo("A?");
			assertThat(SecurityContextHolder.getContext()).isSameAs(context);
			assertThat(RequestContextHolder.getRequestAttributes()).isSameAs(request);
		}
		finally {
			SecurityContextHolder.clearContext();
			RequestContextHolder.resetRequestAttributes();
		}
	}

	@Test
	void thePlainMapCallsNoBeanAndNoMapRunsAHandler() {
		int calls = app.bean(Grants.class).calls;
		int runs = Handlers.runs();
		app.rules().accessMap();
		assertThat(app.bean(Grants.class).calls).isEqualTo(calls);
		app.rules().accessMap(callers("list"));
		assertThat(app.bean(Grants.class).calls).isGreaterThan(calls);
		assertThat(Handlers.runs()).isEqualTo(runs);
	}

	@Test
	void sortsUnorderedColumnsAndRefusesUnusableOnes() {
		Authentication caller = HeaderLogin.caller("A");
		assertThat(app.rules().accessMap(Map.of("c", caller, "a", caller, "b", caller)).callers()).containsExactly("a",
				"b", "c");
		assertThatIllegalArgumentException().isThrownBy(() -> app.rules().accessMap(Map.of()))
			.withMessage("Name at least one caller");
		assertThatIllegalArgumentException().isThrownBy(() -> app.rules().accessMap(Map.of(" ", caller)))
			.withMessage("Each caller needs a name");
	}

	@EnableMethodSecurity
	static class Setup {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules, Grants grants) {
			return HeaderLogin.addTo(http).authorizeHttpRequests((requests) -> {
				requests.requestMatchers("/url").access(rules.access("@grants.has('list')"));
				requests.requestMatchers("/lambda")
					.access((caller, context) -> new AuthorizationDecision(caller.get() != null && grants.has("list")));
				requests.requestMatchers("/expression")
					.access(new WebExpressionAuthorizationManager("hasRole('A') and hasRole('B')"));
				requests.requestMatchers("/url/{id}")
					.access((caller, context) -> new AuthorizationDecision(context.getVariables().containsValue("1")));
				requests.requestMatchers("/attribute")
					.access((caller,
							context) -> new AuthorizationDecision(context.getRequest().getAttribute("a") == null));
				requests.anyRequest().permitAll();
			}).build();
		}

	}

	@RestController
	static class Staff {

		@GetMapping({ "/url", "/lambda", "/expression", "/url/{id}", "/attribute" })
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@grants.has('list')")
		@GetMapping("/ours")
		String ours() {
			return Handlers.ran();
		}

		@PreAuthorize("@grants.has('list')")
		@GetMapping("/pre")
		String pre() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A') and hasRole('B')")
		@GetMapping("/both")
		String both() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#id == 1 and @grants.has('list')")
		@GetMapping("/own/{id}")
		String own(@PathVariable int id) {
			return Handlers.ran();
		}

		@PreAuthorize("#id == 1 and @grants.has('list')")
		@GetMapping("/pre/{id}")
		String preOwn(@PathVariable int id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@grants.header()")
		@GetMapping("/header")
		void header() {
		}

		@PreAuthorize("@grants.fail()")
		@GetMapping("/throws")
		void fails() {
		}

		@AuthorizeRequest("!@grants.refuse()")
		@GetMapping("/refuses")
		String refuses() {
			return Handlers.ran();
		}

		@PreAuthorize("@grants.abstain()")
		@GetMapping("/abstains")
		String abstains() {
			return Handlers.ran();
		}

	}

}
