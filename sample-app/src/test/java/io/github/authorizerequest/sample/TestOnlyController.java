package io.github.authorizerequest.sample;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * What {@link AccessTests} must keep out of the snapshot.
 */
@Profile("prod")
@RestController
class TestOnlyController {

	@AuthorizeRequest("permitAll")
	@GetMapping("/test-only")
	String page() {
		return "test";
	}

}
