package io.github.authorizerequest.howto;

import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class FrontEndTests {

	@Test
	void theAnswersAreThoseThatTheRequestsGet() {
		try (App app = App.of(ActionsController.class, OrderController.class).start()) {
			Reply manager = app.send("MANAGER", "/orders/1/actions");
			assertThat(manager.body()).contains("\"cancel\":true", "\"refund\":true");
			assertThat(manager.runs()).isZero();
			assertThat(app.send("USER", "/orders/1/actions").body()).contains("\"cancel\":true", "\"refund\":false");
			assertThat(app.send("USER", "/orders/2/actions").body()).contains("\"cancel\":false");
			app.allows("USER", "DELETE /orders/1");
			app.denies("USER", "DELETE /orders/2");
			app.guards("POST /orders/1/refund", "MANAGER", "USER");
			app.denies(App.ANONYMOUS, "/orders/1/actions");
		}
	}

	@RestController
	static class ActionsController {

		private final AuthorizeRequestRules rules;

		ActionsController(AuthorizeRequestRules rules) {
			this.rules = rules;
		}

		@AuthorizeRequest("isAuthenticated()")
		@GetMapping("/orders/{id}/actions")
		Map<String, Boolean> actions(@PathVariable long id, Authentication caller) {
			boolean cancel = this.rules.canAccess(caller, "DELETE", "/orders/" + id);
			boolean refund = this.rules.canAccess(caller, "POST", "/orders/" + id + "/refund");
			return Map.of("cancel", cancel, "refund", refund);
		}

	}

	@RestController
	static class OrderController {

		@AuthorizeRequest("#id == 1")
		@DeleteMapping("/orders/{id}")
		String cancel(@PathVariable long id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@PostMapping("/orders/{id}/refund")
		String refund() {
			return Handlers.ran();
		}

	}

}
