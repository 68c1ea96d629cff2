package io.github.authorizerequest.support;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * A handler whose rule comes from the property {@code rule}.
 */
@RestController
public class Page {

	@AuthorizeRequest("${rule}")
	@GetMapping("/page")
	String page() {
		return Handlers.ran();
	}

}
