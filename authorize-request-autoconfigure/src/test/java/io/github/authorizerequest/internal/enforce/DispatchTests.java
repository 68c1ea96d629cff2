package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.internal.enforce.DispatchFixtures.Child;
import io.github.authorizerequest.internal.enforce.DispatchFixtures.Dispatching;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class DispatchTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = SecondServlet.addTo(App.of(Reports.class, Dispatching.class, DenialFixtures.CatchAll.class), Child.class)
			.serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@Test
	void headHasTheRuleOfGet() {
		app.guards("HEAD /reports", "MANAGER", "USER");
	}

	@Test
	void aPreflightPassesAndTheRequestAfterItIsChecked() {
		assertThat(app
			.stops(200, App.ANONYMOUS, "OPTIONS /cors", "Origin", "https://example.test",
					"Access-Control-Request-Method", "GET")
			.header("Access-Control-Allow-Origin")).isEqualTo("*");
		app.denies(App.ANONYMOUS, "/cors", "Origin", "https://example.test");
		app.allows("MANAGER", "/cors", "Origin", "https://example.test");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/forward?to=/reports", "/servlet-forward?to=/reports", "/forward?to=/second/child",
			"/forward?to=/callable" })
	void aForwardIsChecked(String url) {
		app.guards(url, "MANAGER", "USER");
	}

	@Test
	void anIncludeIsChecked() {
		assertThat(app.allows("MANAGER", "/include").body()).isEqualTo("ok");
		assertThat(app.send("USER", "/include")).extracting(Reply::runs, Reply::body).containsExactly(0, "");
	}

	@Test
	void anAsyncDispatchToAnotherHandlerIsChecked() {
		app.allows("MANAGER", "/dispatch?to=/open");
		app.stops(401, "USER", "/dispatch?to=/reports");
	}

	@Test
	void anAsyncResultDoesNotCarryItsGrantToAnotherHandler() {
		app.guards("/callable-forward", "MANAGER", "USER");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/ruled-result", "/plain-result" })
	void anAsyncResultThatArrivesAtAnotherHandlerMeetsItsRule(String url) {
		assertThat(app.send("USER", url + "?to=/open")).extracting(Reply::status, Reply::body)
			.containsExactly(200, "secret");
		assertThat(app.stops(401, "USER", url + "?to=/reports").body()).doesNotContain("secret");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/callable", "/deferred", "/events" })
	void theDispatchThatCompletesAGrantedRequestIsNotDenied(String url) {
		assertThat(app.allows("MANAGER", url).body()).contains("ok");
		app.denies("USER", url);
	}

	@Test
	void aChildContextIsGuardedWithItsOwnBeans() {
		app.guards("/second/child", "MANAGER", "USER");
	}

}
