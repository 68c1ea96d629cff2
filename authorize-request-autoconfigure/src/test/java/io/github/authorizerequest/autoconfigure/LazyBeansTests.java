package io.github.authorizerequest.autoconfigure;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.startup.LateHandlers;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An application pays at start-up only for the beans that it needs.
 */
class LazyBeansTests {

	private static final List<String> FOR_RULES = names("Language", "Authorizer", "Decider", "Voter",
			"AccessDecisionManager", "Decisions", "EarlyArguments", "FilterChains", "SecurityContexts", "Events");

	private static final List<String> FOR_THE_MAP = names("Rules", "Links", "Columns", "AccessMapper");

	@Test
	void withoutARuleNothingThatDecidesIsMade() {
		try (App app = App.of(Open.class).serve()) {
			app.allows("USER", "/open");
			assertThat(made(app)).contains("authorizeRequestInterceptor")
				.doesNotContainAnyElementsOf(FOR_RULES)
				.doesNotContainAnyElementsOf(FOR_THE_MAP);
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void withARuleTheFirstRequestWaitsForNoBean(boolean lazyInitialization) {
		try (App app = App.of(Reports.class).with("spring.main.lazy-initialization=" + lazyInitialization).serve()) {
			assertThat(made(app)).containsAll(FOR_RULES).doesNotContainAnyElementsOf(FOR_THE_MAP);
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void aFirstRuleThatComesAfterStartUpIsEnforced() {
		try (App app = App.of(Open.class).serve()) {
			app.allows("USER", "/open");
			LateHandlers.register(app, "/reports", new Reports(), "reports");
			app.denies("USER", "/reports");
			app.allows("MANAGER", "/reports");
		}
	}

	@Test
	void aHandlerIsClosedThoughNoRuleHasMadeTheBeans() {
		try (App app = App.of(Open.class).with("authorize-request.unannotated=deny").serve()) {
			app.denies("USER", "/open");
		}
	}

	@Test
	void eachBeanCanStillBeHadByItsReleasedName() {
		try (App app = App.of(Open.class).start()) {
			Stream
				.of(FOR_RULES, FOR_THE_MAP,
						names("PropertiesCheck", "StartupCheck", "Dispatchers", "RuleTable", "UrlRules", "CreatedBeans",
								"ServletAdapters", "Interceptor", "HandlerAdapter", "LinkPrivileges"))
				.flatMap(List::stream)
				.forEach((name) -> assertThat(app.context().getBean(name)).isNotNull());
		}
	}

	private static List<String> made(App app) {
		return List.of(app.context().getBeanFactory().getSingletonNames());
	}

	private static List<String> names(String... endings) {
		return Stream.of(endings).map("authorizeRequest"::concat).toList();
	}

	@RestController
	static class Open {

		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

	}

}
