package io.github.authorizerequest.support;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * The controller of the README.
 */
@RestController
public class Reports {

	@AuthorizeRequest("hasRole('MANAGER')")
	@GetMapping("/reports")
	String reports() {
		return Handlers.ran();
	}

}
