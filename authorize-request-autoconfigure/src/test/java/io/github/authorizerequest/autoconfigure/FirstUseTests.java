package io.github.authorizerequest.autoconfigure;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.startup.LateHandlers;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Creating a singleton takes Spring's lock, which another thread may hold for long. So a
 * first request, link or map must find the starter's beans ready.
 */
class FirstUseTests {

	@ParameterizedTest
	@ValueSource(classes = { Reports.class, Open.class })
	void noFirstUseCreatesABean(Class<?> controller) {
		try (App app = App.of(controller).serve()) {
			List<String> atStartUp = made(app);
			app.allows("MANAGER", "/reports");
			assertThat(app.bean(WebInvocationPrivilegeEvaluator.class)
				.isAllowed("/reports", HeaderLogin.caller("MANAGER"))).isTrue();
			assertThat(app.rules().accessMap().routes()).isNotEmpty();
			assertThat(made(app)).isNotEmpty().isEqualTo(atStartUp);
		}
	}

	@Test
	void aFirstRuleThatComesAfterStartUpIsEnforced() {
		try (App app = App.of(Open.class).serve()) {
			app.allows("USER", "/reports");
			LateHandlers.register(app, "/late", new Reports(), "reports");
			app.guards("/late", "MANAGER", "USER");
		}
	}

	private static List<String> made(App app) {
		return Stream.of(app.context().getBeanFactory().getSingletonNames())
			.filter((name) -> name.startsWith("authorizeRequest"))
			.toList();
	}

	@RestController
	static class Open {

		@GetMapping("/reports")
		String reports() {
			return Handlers.ran();
		}

	}

}
