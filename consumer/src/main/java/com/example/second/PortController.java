package com.example.second;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;

/**
 * Cannot be created until the server has its port.
 */
@RestController
@EnableWebMvc
public class PortController {

	private final int port;

	PortController(@Value("${local.server.port}") int port) {
		this.port = port;
	}

	@AuthorizeRequest("${second-rule}")
	@GetMapping("/port")
	String port() {
		return "ran on " + this.port;
	}

}
