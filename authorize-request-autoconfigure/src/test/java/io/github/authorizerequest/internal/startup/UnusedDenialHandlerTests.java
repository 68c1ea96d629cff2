package io.github.authorizerequest.internal.startup;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class UnusedDenialHandlerTests {

	@Test
	void warnsWhereNoMethodSecurityIsLeftToUseIt(CapturedOutput output) {
		try (App app = App.of(Pages.class, OnClass.class, MethodSecurityOn.class).start()) {
			app.guards("/renamed", "A", "B");
		}
		assertThat(output)
			.contains("@HandleAuthorizationDenied does not apply to a rule", "Pages#renamed", "OnClass#page")
			.doesNotContain("Pages#both", "Pages#plain");
	}

	@Configuration(proxyBeanMethods = false)
	@EnableMethodSecurity
	static class MethodSecurityOn {

	}

	@RestController
	static class Pages {

		@HandleAuthorizationDenied
		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/renamed")
		String renamed() {
			return Handlers.ran();
		}

		@HandleAuthorizationDenied
		@AuthorizeRequest("hasRole('A')")
		@PreAuthorize("hasRole('B')")
		@GetMapping("/both")
		String both() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/plain")
		String plain() {
			return Handlers.ran();
		}

	}

	@RestController
	@HandleAuthorizationDenied
	static class OnClass {

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/page")
		String page() {
			return Handlers.ran();
		}

	}

}
