package io.github.authorizerequest.sample;

import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * A rule that always holds. Each user is a tenant here, and not even an admin gets into
 * another's account.
 */
@RestController
@RequestMapping("/accounts/{owner}")
@AuthorizeRequest(value = "isAuthenticated() and #owner == authentication.name", always = true)
class AccountController {

	@GetMapping
	Map<String, String> show(@PathVariable String owner) {
		return Map.of("account", owner);
	}

	@AuthorizeRequest("hasRole('MANAGER')")
	@GetMapping("/budget")
	Map<String, Object> budget(@PathVariable String owner) {
		return Map.of("account", owner, "budget", 1000);
	}

}
