package com.example.shop;

import java.util.concurrent.Callable;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ShopController {

	private final AuthorizeRequestRules rules;

	ShopController(AuthorizeRequestRules rules) {
		this.rules = rules;
	}

	@AuthorizeRequest("hasRole('MANAGER') or hasAuthority('SCOPE_reports')")
	@GetMapping("/reports")
	String reports() {
		return "ran on " + Thread.currentThread();
	}

	@AuthorizeRequest("hasRole('MANAGER') and principal.username == 'admin' and hasIpAddress('127.0.0.0/8')")
	@GetMapping("/later")
	Callable<String> later() {
		return () -> "ran";
	}

	@AuthorizeRequest("@orders.owns(authentication, #id)")
	@GetMapping("/orders/{id}")
	String order(@PathVariable long id) {
		return "ran";
	}

	@AuthorizeRequest("permitAll")
	@GetMapping("/links")
	String links(@Nullable Authentication caller) {
		return "ran; reports: " + this.rules.canAccess(caller, "GET", "/reports");
	}

	@ExceptionHandler
	String anything(Exception failure) {
		return "ran the catch-all for " + failure;
	}

}
