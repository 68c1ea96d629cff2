package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.support.HeaderLogin;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/**
 * Exception handlers and chains that a denial may meet.
 */
public final class DenialFixtures {

	private DenialFixtures() {
	}

	@RestControllerAdvice
	@Order(0)
	static class CatchAll {

		@ExceptionHandler({ Exception.class, CsrfException.class })
		String anything() {
			return "all is well";
		}

	}

	@RestControllerAdvice
	public static class Named {

		@ExceptionHandler
		ResponseEntity<String> denied(AccessDeniedException ex) {
			return ResponseEntity.status(418).contentType(MediaType.TEXT_PLAIN).body(ex.getMessage());
		}

	}

	@Configuration(proxyBeanMethods = false)
	public static class OutsideChains {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http).securityMatcher("/elsewhere").build();
		}

	}

}
