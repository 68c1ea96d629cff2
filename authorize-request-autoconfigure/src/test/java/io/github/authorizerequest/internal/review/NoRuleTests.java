package io.github.authorizerequest.internal.review;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.http.HttpMethod;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

import static io.github.authorizerequest.internal.review.Reviews.LOGIN;
import static io.github.authorizerequest.internal.review.Reviews.app;
import static io.github.authorizerequest.internal.review.Reviews.found;
import static io.github.authorizerequest.internal.review.Reviews.message;
import static io.github.authorizerequest.internal.review.Reviews.startAndFind;
import static org.assertj.core.api.Assertions.assertThat;

class NoRuleTests {

	@Test
	void findsAHandlerThatOnlyAnyRequestCovers() {
		try (App app = app(LOGIN, Caches.class).start()) {
			app.allows("-", "DELETE /api/caches");
			assertThat(found(app)).containsExactly("no-rule DELETE /api/caches");
			assertThat(message(app, "DELETE /api/caches")).isEqualTo(
					"Anyone logged in can reach it. It has no rule, and only anyRequest() covers it.\nGive it a rule.");
		}
		assertThat(startAndFind(app((urls, rules) -> urls.anyRequest().hasRole("STAFF"), Caches.class)))
			.containsExactly("no-rule DELETE /api/caches");
	}

	@ParameterizedTest
	@CsvSource({ "/api/**,permitAll,true", "/api/**,isAuthenticated(),true", "/api/**,isFullyAuthenticated(),true",
			"/**,hasRole('ADMIN'),true", "/api/**,hasRole('ADMIN'),false", "/api/**,denyAll,false",
			"/api/caches,permitAll,false", "/api/caches,isAuthenticated(),false" })
	void aPatternDecidesIfItNamesThePathOrAsksForMoreThanALogin(String pattern, String rule, boolean blanket) {
		assertThat(startAndFind(
				app((urls, rules) -> urls.requestMatchers(pattern).access(new WebExpressionAuthorizationManager(rule)),
						Caches.class)))
			.isEqualTo(blanket ? List.of("no-rule DELETE /api/caches") : List.of());
	}

	@Test
	void aPatternIsABlanketOnceOtherHandlersUnderItHaveRules() {
		try (App app = app((urls, rules) -> urls.requestMatchers(HttpMethod.POST, "/api/**")
			.hasRole("WRITE")
			.requestMatchers(HttpMethod.DELETE, "/api/**")
			.hasRole("WRITE"), Caches.class, Licences.class).start()) {
			app.allows("WRITE", "DELETE /api/caches");
			assertThat(found(app)).containsExactly("no-rule DELETE /api/caches");
			assertThat(message(app, "DELETE /api/caches")).contains("Who can reach it: WRITE",
					"only DELETE /api/** covers it", "Other handlers");
		}
	}

	@Test
	void aChainsOwnPatternCounts() {
		for (String rule : List.of("hasRole('ADMIN')", "isAuthenticated()")) {
			assertThat(startAndFind(
					app((urls, rules) -> urls.anyRequest().access(new WebExpressionAuthorizationManager(rule)),
							(http) -> http.securityMatcher("/api/**"), Caches.class)))
				.hasSize(rule.startsWith("hasRole") ? 0 : 1);
		}
	}

	@Test
	void aRulesVariablesNeedNotBeNamedLikeTheRoutes() {
		assertThat(startAndFind(
				app((urls, rules) -> urls.requestMatchers("/tenants/*/notes").authenticated().anyRequest().permitAll(),
						Tenants.class)))
			.isEmpty();
	}

	@Test
	void anAlwaysRuleAloneIsNoDecision() {
		try (App app = app(
				(urls, rules) -> urls.requestMatchers(rules.annotatedHandlers()).permitAll().anyRequest().denyAll(),
				Tenants.class)
			.start()) {
			assertThat(found(app)).containsExactly("no-rule GET /tenants/{tenant}/notes");
			assertThat(message(app, "GET /tenants/{tenant}/notes")).contains("no rule but an always rule");
		}
	}

	@Test
	void aFunctionalRouteCounts() {
		assertThat(startAndFind(app(LOGIN, Licences.class).withBean("routes", RouterFunction.class,
				RouterFunctions.route().GET("/jobs", (request) -> ServerResponse.ok().build()).build())))
			.containsExactly("no-rule GET /jobs");
	}

	@Test
	void anExemptHandlerDoesNotCount() {
		assertThat(startAndFind(
				app(LOGIN, Caches.class).with("authorize-request.exempt-packages=" + getClass().getPackageName())))
			.isEmpty();
	}

	@Test
	void rulesThatAreSwitchedOffAreOneFinding() {
		assertThat(startAndFind(app(LOGIN, Tenants.class).with("authorize-request.enabled=false")))
			.contains("not-enforced authorize-request.enabled=false");
	}

	@RestController
	static class Caches {

		@DeleteMapping("/api/caches")
		public String clear() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Licences {

		@PreAuthorize("hasRole('ADMIN')")
		@PostMapping("/api/licences")
		public String add() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest(value = "#tenant == authentication.name", always = true)
	@RestController
	static class Tenants {

		@GetMapping("/tenants/{tenant}/notes")
		public String notes() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/tenants/{tenant}/bills")
		public String bills() {
			return Handlers.ran();
		}

	}

}
