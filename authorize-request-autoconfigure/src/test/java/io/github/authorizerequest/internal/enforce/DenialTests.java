package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.enforce.DenialFixtures.CatchAll;
import io.github.authorizerequest.internal.enforce.DenialFixtures.Named;
import io.github.authorizerequest.internal.enforce.DenialFixtures.OutsideChains;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.stereotype.Controller;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

class DenialTests {

	@Test
	void comesBeforeBindingValidationAndModelAttributeMethods() {
		try (App app = App.of(Orders.class).start()) {
			app.denies("B", "POST /orders?count=x {", "Content-Type", "application/json");
			assertThat(app.send("A", "POST /orders?count=x {", "Content-Type", "application/json"))
				.extracting(Reply::status, Reply::runs)
				.containsExactly(400, 1);
		}
	}

	@ParameterizedTest
	@CsvSource(nullValues = "anonymous", value = { "anonymous,401", "remembered USER,401", "USER,403" })
	void looksAsAUrlRulesDoesDespiteACatchAll(String caller, int status) {
		try (App app = App.of(Reports.class, CatchAll.class, WithUrlRule.class).serve()) {
			Reply ours = app.stops(status, caller, "/reports");
			Reply theirs = app.stops(status, caller, "/url");
			assertThat(ours.header("WWW-Authenticate")).isEqualTo(theirs.header("WWW-Authenticate"));
			assertThat(ours.body().replaceAll("\\d|reports", "")).isEqualTo(theirs.body().replaceAll("\\d|url", ""))
				.doesNotContain("MANAGER");
		}
	}

	@Test
	void aHandlerThatNamesTheExceptionAnswersLoggedInCallersOnly() {
		try (App app = App.of(Reports.class, CatchAll.class, Named.class).start()) {
			assertThat(app.stops(418, "USER", "/reports").body()).isEqualTo("Access Denied");
			app.stops(418, "USER", "/reports", "Accept", "text/plain, no");
			app.denies(App.ANONYMOUS, "/reports");
			app.denies("remembered USER", "/reports");
		}
	}

	@Test
	void aControllersOwnHandlerComesFirstAndMayShowAView() throws Exception {
		try (App app = App.of(Pages.class, Named.class).start()) {
			MvcResult page = app.mvc().perform(get("/pages").header("X-Caller", "B").accept("text/html")).andReturn();
			assertThat(page.getResponse().getForwardedUrl()).isEqualTo("sorry");
			Reply text = app.stops(403, "B", "/pages", "Accept", "text/csv, text/html");
			assertThat(text.header("Content-Type")).startsWith("text/csv");
		}
	}

	@Test
	void aHandlerThatGivesOnlyAModelShowsTheViewOfThePath() throws Exception {
		try (App app = App.of(Reports.class, ModelOnly.class).with("spring.mvc.view.prefix=/views/").start()) {
			app.stops(200, "USER", "/reports");
			MvcResult page = app.mvc().perform(get("/reports").header("X-Caller", "USER")).andReturn();
			assertThat(page.getResponse().getForwardedUrl()).isEqualTo("/views/reports");
			assertThat(page.getRequest().getAttribute("reason")).isEqualTo("Access Denied");
		}
	}

	@Test
	void adviceForOtherControllersDoesNotApply() {
		try (App app = App.of(Reports.class, ForPages.class).start()) {
			app.denies("USER", "/reports");
		}
	}

	@Test
	void outsideEveryFilterChainTheCallerIsAnonymous() {
		try (App app = App.of(Reports.class, Public.class, CatchAll.class, OutsideChains.class).serve()) {
			app.stops(403, "MANAGER", "/reports");
			app.allows(App.ANONYMOUS, "/public");
		}
	}

	@Test
	void withoutAnonymousAuthenticationBothFormsStillDecideAlike() {
		try (App app = App.of(Reports.class, Public.class, NoAnonymous.class).start()) {
			app.denies(App.ANONYMOUS, "/reports");
			app.denies(App.ANONYMOUS, "/url");
			app.allows(App.ANONYMOUS, "/public");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/role", "/value?name=owen", "/late?name=owen" })
	void isTheSameAtEachMomentDespiteAFilterThatCatchesAll(String path) {
		try (App app = App.of(MomentFixtures.Pages.class, CatchAll.class, CatchingFilter.class, WithUrlRule.class)
			.serve()) {
			for (String caller : Arrays.asList(App.ANONYMOUS, "remembered mallory as B", "mallory as B")) {
				Reply ours = app.denies(caller, path);
				Reply theirs = app.denies(caller, "/url");
				assertThat(ours.header("WWW-Authenticate")).isEqualTo(theirs.header("WWW-Authenticate"));
				assertThat(ours.body().replaceAll("\\d|/\\w+", ""))
					.isEqualTo(theirs.body().replaceAll("\\d|/\\w+", ""));
			}
			app.allows("owen as A", path);
		}
	}

	@Test
	void aBeansOwnDenialIsPassedOnAsItIs() {
		try (App app = App.of(Limited.class, CatchAll.class, TellingChain.class).start()) {
			for (String path : List.of("/call", "/getter", "/late?name=x")) {
				app.bean(Limited.class).denial = new TooMany();
				assertThat(app.stops(429, "A", path).body()).isEqualTo("slow down");
				app.denies(App.ANONYMOUS, path);
				app.bean(Limited.class).denial = new AccessDeniedException("closed today");
				assertThat(app.denies("A", path).header("X-Reason")).isEqualTo("closed today");
				assertThat(app.bean(TellingChain.class).got).isSameAs(app.bean(Limited.class).denial);
				app.bean(Limited.class).denial = null;
				app.allows("A", path);
			}
		}
	}

	@Test
	void aUrlRulePassesItsBeansDenialOnToo() {
		try (App app = App.of(Limited.class).start()) {
			app.bean(Limited.class).denial = new AccessDeniedException("closed today");
			AuthorizationManager<RequestAuthorizationContext> rule = app.rules().access("@limit.isFree()");
			assertThatException()
				.isThrownBy(() -> rule.authorize(() -> HeaderLogin.caller("A"),
						new RequestAuthorizationContext(new MockHttpServletRequest())))
				.isSameAs(app.bean(Limited.class).denial);
		}
	}

	@Test
	void theChainThatTheRequestIsPassingAnswers() {
		try (App app = App.of(Reports.class, Rewriting.class).serve()) {
			for (String path : List.of("/api/rewritten", "/api/forwarded")) {
				app.stops(407, App.ANONYMOUS, path);
				app.allows("MANAGER", path);
			}
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void anAnonymousCallerWhoLacksAUserIsNoFaultOfTheRule(CapturedOutput log) {
		try (App app = App.of(Users.class).start()) {
			for (String path : List.of("/property", "/method", "/argument", "/token", "/parameter")) {
				app.denies(App.ANONYMOUS, path + "?name=owen");
				app.guards(path + "?name=owen", "owen as A", "mallory as A");
			}
			assertThat(log).doesNotContain("Denied");
			app.denies(App.ANONYMOUS, "/broken?name=owen");
			app.denies("owen as A", "/misspelt");
			assertThat(log).contains("Denied Users#broken: its rule threw an exception at", "'missing'")
				.contains("Denied Users#misspelt: its rule threw an exception at (principal.usernme == 'owen')")
				.doesNotContain("\tat ");
		}
	}

	@ControllerAdvice
	static class ModelOnly {

		@ExceptionHandler
		Map<String, String> denied(AccessDeniedException denial) {
			return Map.of("reason", denial.getMessage());
		}

	}

	@RestController("people")
	static class Users {

		public boolean is(UserDetails user, String name) {
			return user.getUsername().equals(name);
		}

		@AuthorizeRequest("principal.username == #name")
		@GetMapping("/property")
		String property(@RequestParam String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("principal.getUsername() == 'owen'")
		@GetMapping("/method")
		String method() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@people.is(principal, #name)")
		@GetMapping("/argument")
		String argument(@RequestParam String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("authentication.principal.username == 'owen' and #name == 'owen'")
		@GetMapping("/token")
		String token(String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#user.username == 'owen'")
		@GetMapping("/parameter")
		String parameter(@AuthenticationPrincipal UserDetails user) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name.missing == 'owen'")
		@GetMapping("/broken")
		String broken(@RequestParam Object name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("principal.usernme == 'owen'")
		@GetMapping("/misspelt")
		String misspelt() {
			return Handlers.ran();
		}

	}

	static class TooMany extends AccessDeniedException {

		TooMany() {
			super("slow down");
		}

	}

	@RestController("limit")
	static class Limited {

		AccessDeniedException denial;

		public boolean isFree() {
			if (this.denial != null) {
				throw this.denial;
			}
			return true;
		}

		@AuthorizeRequest("@limit.isFree()")
		@GetMapping("/call")
		String call() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@limit.free")
		@GetMapping("/getter")
		String getter() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name != null and @limit.isFree() == true")
		@GetMapping("/late")
		String late(String name) {
			return Handlers.ran();
		}

		@ExceptionHandler
		ResponseEntity<String> tooMany(TooMany ex) {
			return ResponseEntity.status(429).body(ex.getMessage());
		}

	}

	static class TellingChain {

		AccessDeniedException got;

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.exceptionHandling((handling) -> handling.accessDeniedHandler((request, response, denial) -> {
					this.got = denial;
					response.setHeader("X-Reason", denial.getMessage());
					response.setStatus(403);
				}))
				.build();
		}

	}

	static class CatchingFilter extends OncePerRequestFilter {

		private final HandlerExceptionResolver resolver;

		CatchingFilter(@Qualifier("handlerExceptionResolver") HandlerExceptionResolver resolver) {
			this.resolver = resolver;
		}

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain) {
			try {
				chain.doFilter(request, response);
			}
			catch (Exception ex) {
				this.resolver.resolveException(request, response, null, ex);
			}
		}

	}

	static class Rewriting extends OncePerRequestFilter {

		@Bean
		SecurityFilterChain api(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.securityMatcher("/api/**")
				.exceptionHandling((handling) -> handling
					.authenticationEntryPoint(new HttpStatusEntryPoint(HttpStatus.PROXY_AUTHENTICATION_REQUIRED)))
				.build();
		}

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
				throws ServletException, IOException {
			if (request.getRequestURI().endsWith("forwarded")) {
				request.getRequestDispatcher("/reports").forward(request, response);
				return;
			}
			chain.doFilter(new HttpServletRequestWrapper(request) {
				@Override
				public String getRequestURI() {
					return "/reports";
				}
			}, response);
		}

	}

	@RestController
	static class Orders {

		@ModelAttribute
		String model() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@PostMapping("/orders")
		String create(@RequestParam int count, @RequestBody Map<String, String> body) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Public {

		@AuthorizeRequest("isAnonymous()")
		@GetMapping("/public")
		String open() {
			return Handlers.ran();
		}

	}

	@Controller
	static class Pages {

		@AuthorizeRequest("hasRole('A')")
		@GetMapping(path = "/pages", produces = "text/html")
		String page() {
			return Handlers.ran();
		}

		@ExceptionHandler(exception = AuthorizationDeniedException.class, produces = "text/html")
		String view() {
			return "sorry";
		}

		@ExceptionHandler(exception = AuthorizationDeniedException.class, produces = "text/csv")
		ResponseEntity<String> text(HttpServletRequest request) {
			return ResponseEntity.status(403).body("sorry");
		}

	}

	@RestControllerAdvice(assignableTypes = Pages.class)
	static class ForPages extends Named {

	}

	@Configuration(proxyBeanMethods = false)
	static class WithUrlRule {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/url").hasRole("MANAGER").anyRequest().permitAll())
				.build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class NoAnonymous {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.anonymous((anonymous) -> anonymous.disable())
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/url")
					.access(rules.access("hasRole('MANAGER')"))
					.requestMatchers("/public")
					.access(rules.access("isAnonymous()"))
					.anyRequest()
					.permitAll())
				.build();
		}

	}

}
