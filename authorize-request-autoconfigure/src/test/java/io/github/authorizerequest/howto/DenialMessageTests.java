package io.github.authorizerequest.howto;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import org.junit.jupiter.api.Test;

import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.HandlerMethod;

import static org.assertj.core.api.Assertions.assertThat;

class DenialMessageTests {

	@Test
	void aDenialHasItsHandlersMessage() {
		try (App app = App.of(RefundController.class, DenialAdvice.class).start()) {
			app.allows("MANAGER", "POST /refunds");
			Reply denial = app.denies("USER", "POST /refunds");
			assertThat(denial.headers().getContentType()).isEqualTo(MediaType.APPLICATION_PROBLEM_JSON);
			assertThat(denial.body()).contains("\"detail\":\"Only a manager can give a refund.\"");
			assertThat(app.denies("USER", "/refunds").body()).contains("\"detail\":\"Access denied.\"");
			assertThat(app.denies(App.ANONYMOUS, "POST /refunds").body()).isEmpty();
		}
	}

	@Retention(RetentionPolicy.RUNTIME)
	@interface WhenDenied {

		String value();

	}

	@RestController
	static class RefundController {

		@AuthorizeRequest("hasRole('MANAGER')")
		@WhenDenied("Only a manager can give a refund.")
		@PostMapping("/refunds")
		String refund() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/refunds")
		String list() {
			return Handlers.ran();
		}

	}

	@RestControllerAdvice
	static class DenialAdvice {

		@ExceptionHandler(AccessDeniedException.class)
		ProblemDetail denied(HandlerMethod handler) {
			WhenDenied message = handler.getMethodAnnotation(WhenDenied.class);
			return ProblemDetail.forStatusAndDetail(HttpStatus.FORBIDDEN,
					(message != null) ? message.value() : "Access denied.");
		}

	}

}
