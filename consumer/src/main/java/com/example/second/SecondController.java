package com.example.second;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;

/**
 * All that the context of a further servlet holds.
 */
@RestController
@EnableWebMvc
public class SecondController {

	@AuthorizeRequest("${second-rule}")
	@GetMapping("/page")
	String page() {
		return "ran";
	}

}
