package io.github.authorizerequest.internal.snapshot;

import io.github.authorizerequest.support.Handlers;

import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * The controller of {@link Shop} that tests swap for a changed one.
 */
@RestController
class Staff {

	@PreAuthorize("hasRole('OWNER')")
	@GetMapping("/staff")
	String staff() {
		return Handlers.ran();
	}

	@PreAuthorize("@grants.has('users')")
	@GetMapping("/users")
	String users() {
		return Handlers.ran();
	}

}
