package io.github.authorizerequest.internal.startup;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Start-up names each handler that an {@code always} rule alone may leave open.
 */
@ExtendWith(OutputCaptureExtension.class)
class AlwaysRulesAloneTests {

	private static final String WARNING = "no rule but an always rule";

	@Test
	void aHandlerThatAnAnonymousCallerMayReachIsNamed(CapturedOutput output) {
		try (App app = App.of(Orders.class, Tenants.class).start()) {
			app.guards("/open", "USER", "SUSPENDED");
			assertThat(output).contains(WARNING, "may pass (2)", "Orders#open", "Tenants#tenant")
				.doesNotContain("Orders#own");
		}
	}

	@Test
	void aRuleOfItsClassOrALoginEndsTheWarning(CapturedOutput output) {
		try (App app = App.of(Reports.class, Members.class).start()) {
			app.guards("/members", "USER", "SUSPENDED");
			assertThat(output).doesNotContain(WARNING);
		}
	}

	@AuthorizeRequest(value = "!hasRole('SUSPENDED')", always = true)
	abstract static class Base {

	}

	@RestController
	static class Orders extends Base {

		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/own")
		String own() {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest(value = "#realm == 'public'", always = true)
	static class Tenants {

		@GetMapping("/tenants/{realm}")
		String tenant(@PathVariable String realm) {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest("permitAll")
	static class Reports extends Base {

		@GetMapping("/reports")
		String reports() {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest(value = "isAuthenticated()", always = true)
	static class Members extends Base {

		@GetMapping("/members")
		String members() {
			return Handlers.ran();
		}

	}

}
