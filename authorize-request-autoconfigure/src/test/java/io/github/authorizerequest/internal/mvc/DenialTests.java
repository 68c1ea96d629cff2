package io.github.authorizerequest.internal.mvc;

import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.stereotype.Controller;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

import static org.assertj.core.api.Assertions.assertThat;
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
	@CsvSource(nullValues = "anonymous", value = { "anonymous,401", "~USER,401", "USER,403" })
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
			app.denies("~USER", "/reports");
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

	@RestControllerAdvice
	@Order(0)
	static class CatchAll {

		@ExceptionHandler({ Exception.class, CsrfException.class })
		String anything() {
			return "all is well";
		}

	}

	@RestControllerAdvice
	static class Named {

		@ExceptionHandler
		ResponseEntity<String> denied(AccessDeniedException ex) {
			return ResponseEntity.status(418).contentType(MediaType.TEXT_PLAIN).body(ex.getMessage());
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
	static class OutsideChains {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http).securityMatcher("/elsewhere").build();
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
