package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * Controllers whose rules name variables.
 */
public final class VariableFixtures {

	private VariableFixtures() {
	}

	record Code(String text, int length) {
	}

	@RestController
	public static class Orders {

		@AuthorizeRequest("hasRole('A') and (#code.text == 'ok' or #code.length > 5)")
		@GetMapping("/lazy")
		String lazy(@RequestParam Code code) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#id != 1")
		@GetMapping("/numbers/{id}")
		String number(@PathVariable long id) {
			return Handlers.ran();
		}

	}

	@RestController
	@RequestMapping("/{tenant:[a-z]{1,9}}")
	@AuthorizeRequest("#tenant == principal.username")
	public static class Tenants {

		@GetMapping("/undeclared")
		String undeclared() {
			return Handlers.ran();
		}

		@GetMapping("/renamed")
		String renamed(@PathVariable("tenant") String customer) {
			return Handlers.ran();
		}

		@GetMapping("/declared")
		String declared(@PathVariable String tenant) {
			return Handlers.ran();
		}

	}

}
