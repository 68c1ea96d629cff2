package io.github.authorizerequest.internal.review;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.AbsentParameter;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.AuthorityAsSuch;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.Competing;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.Enabled;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.Faulty;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.NeedsALogin;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.OwnFunctions;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.OwnHandler;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.PresentParameter;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.RoleForAuthority;
import io.github.authorizerequest.internal.review.BrokenRuleFixtures.Sound;
import io.github.authorizerequest.support.App;
import org.junit.jupiter.api.Test;

import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;

import static org.assertj.core.api.Assertions.assertThat;

class BrokenRulesTests {

	private static final String VALUES = "?id=1&ids=1";

	@Test
	void eachFaultIsFoundAndARealCallShowsIt() {
		Map<String, String> causes = new TreeMap<>();
		causes.put("/syntax", "bad syntax");
		causes.put("/function", "at \"hasRol\": no such function; did you mean hasRole?");
		causes.put("/bare", "did you mean hasRole('ADMIN')?");
		causes.put("/bean", "no such bean; did you mean checks?");
		causes.put("/method", "no such public method on Checks; did you mean owns?");
		causes.put("/hidden", "no such public method");
		causes.put("/count", "did you mean hasAnyRole?");
		causes.put("/variable", "no such variable, so Spring takes it for null; this handler has #id.");
		causes.put("/renamed", "this handler has #order");
		causes.put("/index", "at \"#p1\": no such variable");
		causes.put("/path/{org}", "this handler has none");
		causes.put("/address", "no such function");
		causes.put("/assign", "did you mean ==?");
		causes.put("/text", "this gives String, not a decision");
		causes.put("/never", "Long never equals String");
		causes.put("/placeholder", "resolves no placeholder");
		causes.put("/commas", "is one name, commas included");
		causes.put("/nothing", "this gives void");
		causes.put("/after", "@PostAuthorize(\"@checks.own(returnObject)\") is broken");
		causes.put("/both", "several such annotations compete");
		try (App app = App.of(Enabled.class, Faulty.class, Competing.class).with("app.role=ADMIN").start()) {
			Map<String, String> found = broken(app);
			causes.forEach((path, cause) -> {
				assertThat(found.remove("GET " + path)).as(path).contains(cause);
				assertThat(status(app, path.replace("{org}", "acme") + VALUES)).as(path).isNotEqualTo(200);
			});
			assertThat(found).containsOnlyKeys("GET /first", "GET /array");
			assertThat(found.values()).allMatch((message) -> message.contains("only the first of its values"));
			app.allows("USER", "/first?ids=1,2");
			app.allows("USER", "/array?ids=1,2");
		}
	}

	@Test
	void whatWorksUnderSpringIsNoFinding() {
		try (App app = App.of(Enabled.class, Sound.class).with("authorize-request.known-roles=ADMIN").start()) {
			assertThat(broken(app)).isEmpty();
			assertThat(app.rules().accessMap().routes()).filteredOn((route) -> route.handler().contains("Sound"))
				.hasSize(14)
				.allSatisfy((route) -> app.allows("ADMIN", route.path() + VALUES));
		}
	}

	@Test
	void aVariableWithoutItsParameterIsFoundUntilItIsMended() {
		try (App app = App.of(Enabled.class, AbsentParameter.class).start()) {
			assertThat(broken(app)).containsOnlyKeys("POST /enrichments", "GET /whitelist");
		}
		try (App app = App.of(Enabled.class, PresentParameter.class).start()) {
			assertThat(broken(app)).isEmpty();
		}
	}

	@Test
	void anAuthorityTestedAsARoleIsFoundUntilItIsMended() {
		String[] known = { "authorize-request.known-roles=ADMIN", "authorize-request.known-authorities=pay,refund" };
		try (App app = App.of(Enabled.class, RoleForAuthority.class).with(known).start()) {
			assertThat(broken(app)).containsOnlyKeys("GET /payments", "GET /constant")
				.allSatisfy((subject, message) -> assertThat(message).contains("not in authorize-request.known-roles"));
			app.denies("pay", "/payments");
		}
		try (App app = App.of(Enabled.class, AuthorityAsSuch.class).with(known).start()) {
			assertThat(broken(app)).isEmpty();
			app.allows("pay", "/payments");
		}
	}

	@Test
	void theApplicationsOwnHandlerSaysWhichFunctionsExist() {
		try (App app = withHandler(new OwnHandler())) {
			assertThat(broken(app)).containsOnlyKeys("GET /misspelt", "GET /bean");
			assertThat(broken(app).get("GET /misspelt")).contains("did you mean isMember?").doesNotContain("how-to");
			app.allows("USER", "/member?id=1");
			app.allows("USER", "/tenant");
		}
	}

	@Test
	void aHandlerThatNeedsARealCallerMayHaveAnyFunction() {
		try (App app = withHandler(new NeedsALogin())) {
			assertThat(broken(app)).containsOnlyKeys("GET /bean");
		}
	}

	@Test
	void anAnnotationThatSpringIgnoresIsNotAlsoBroken() {
		try (App app = App.of(Faulty.class).start()) {
			assertThat(broken(app)).isEmpty();
		}
	}

	@Test
	void aLazyApplicationIsReviewedBeforeItsBeansExist() {
		try (App app = App.of(Enabled.class, AbsentParameter.class, Sound.class)
			.with("spring.main.lazy-initialization=true")
			.start()) {
			assertThat(broken(app)).containsOnlyKeys("POST /enrichments", "GET /whitelist");
		}
	}

	private static App withHandler(MethodSecurityExpressionHandler handler) {
		return App.of(Enabled.class, OwnFunctions.class)
			.withBean("handler", MethodSecurityExpressionHandler.class, handler)
			.start();
	}

	private static Map<String, String> broken(App app) {
		return app.rules()
			.review()
			.findings()
			.stream()
			.filter((finding) -> finding.kind().equals("broken-rule"))
			.collect(Collectors.toMap(AccessReview.Finding::subject, AccessReview.Finding::message));
	}

	private static int status(App app, String path) {
		try {
			return app.send("ADMIN", path).status();
		}
		catch (IllegalStateException ex) {
			// MockMvc throws what a server would answer with 500.
			return 500;
		}
	}

}
