package io.github.authorizerequest;

import java.util.List;

import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.LeftToRules;
import io.github.authorizerequest.support.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The recipes that the manual gives for moving from {@code @PreAuthorize}.
 */
class MigrationRecipesTests {

	@ParameterizedTest
	@ValueSource(strings = { "my.switch=true", "my.switch=false", "my.switch.unset=" })
	void rulesFollowTheSwitchOfMethodSecurity(String setting) {
		try (App app = App.of(Switched.class, Pages.class)
			.with("authorize-request.enabled=${my.switch:false}", setting)
			.start()) {
			for (String path : List.of("/theirs", "/ours")) {
				app.allows("ADMIN", path);
				if (setting.endsWith("true")) {
					app.denies("USER", path);
				}
				else {
					app.allows("USER", path);
				}
			}
		}
	}

	@Test
	void aCatchAllThatNamesTheDenialKeepsItsBody() {
		try (App app = App.of(Switched.class, Pages.class, Problems.class).with("my.switch=true").start()) {
			for (String path : List.of("/theirs", "/ours")) {
				app.allows("ADMIN", path);
				Reply denial = app.denies("USER", path);
				assertThat(denial.body()).contains("\"detail\":\"Access Denied\"");
				assertThat(denial.headers().getContentType()).isEqualTo(MediaType.APPLICATION_PROBLEM_JSON);
			}
			assertThat(app.denies(App.ANONYMOUS, "/ours").body()).doesNotContain("detail");
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void askingForALoginFirstKeepsAnonymousCallersFromABean(CapturedOutput log) {
		try (App app = App.of(LeftToRules.class, Members.class).start()) {
			app.guards("/login-first", "alice as USER", App.ANONYMOUS);
			assertThat(log).doesNotContain("ClassCastException");
			app.guards("/bean-first", "alice as USER", App.ANONYMOUS);
			assertThat(log).contains("ClassCastException");
		}
	}

	@RestController("members")
	static class Members {

		public boolean isActive(Authentication caller) {
			return ((UserDetails) caller.getPrincipal()).isEnabled();
		}

		@AuthorizeRequest("@members.isActive(authentication)")
		@GetMapping("/bean-first")
		String beanFirst() {
			return Handlers.ran();
		}

		@AuthorizeRequest("isAuthenticated() and @members.isActive(authentication)")
		@GetMapping("/login-first")
		String loginFirst() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnBooleanProperty("my.switch")
	@EnableMethodSecurity
	static class Switched {

	}

	@RestController
	static class Pages {

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/theirs")
		String theirs() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/ours")
		String ours() {
			return Handlers.ran();
		}

	}

	@RestControllerAdvice
	static class Problems {

		@ExceptionHandler({ Throwable.class, AccessDeniedException.class })
		ProblemDetail any(Throwable ex) {
			return ProblemDetail.forStatusAndDetail(
					(ex instanceof AccessDeniedException) ? HttpStatus.FORBIDDEN : HttpStatus.INTERNAL_SERVER_ERROR,
					ex.getMessage());
		}

	}

}
