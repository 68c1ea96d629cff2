package io.github.authorizerequest.internal.review;

import java.util.Map;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class NotEnforcedTests {

	@Test
	void findsEachAnnotatedRouteUntilMethodSecurityIsSwitchedOn() {
		try (App app = App.of(Gym.class).start()) {
			app.allows(App.ANONYMOUS, "/members");
			assertThat(found(app)).containsOnlyKeys("GET /members", "DELETE /members/{id}");
			assertThat(found(app).get("GET /members")).contains("Anyone",
					"@PreAuthorize(\"hasRole('COACH')\") is not enforced",
					"there is no @EnableMethodSecurity(prePostEnabled = true). Put that annotation on a configuration class.");
		}
		try (App app = App.of(Gym.class, Enabled.class).start()) {
			app.guards("/members", "COACH", "USER");
			assertThat(found(app)).isEmpty();
		}
	}

	@Test
	void findsWhatStaysUnenforcedWithMethodSecurityOnAndSaysHowToMendEach() {
		try (App app = App.of(Slips.class, Heir.class, Enabled.class).start()) {
			Map<String, String> found = found(app);
			assertThat(found).containsOnlyKeys("GET /final", "GET /private", "GET /secured", "GET /jsr",
					"GET /inherited");
			found.keySet().forEach((route) -> app.allows(App.ANONYMOUS, route));
			assertThat(found.get("GET /private")).contains("the method is private", "Make the method public");
			assertThat(found.get("GET /secured")).contains("securedEnabled = true");
			assertThat(found.get("GET /inherited")).contains("Override the method in this class");
		}
	}

	@Test
	void passesOverAnAnnotationThatTheApplicationReadsItself() {
		try (App app = App.of(Slips.class, Enabled.class)
			.with("authorize-request.guard-annotations=jakarta.annotation.security.RolesAllowed")
			.start()) {
			assertThat(found(app)).containsOnlyKeys("GET /final", "GET /private", "GET /secured");
		}
	}

	private static Map<String, String> found(App app) {
		return app.rules()
			.review()
			.findings()
			.stream()
			.filter((each) -> each.kind().equals("not-enforced"))
			.collect(Collectors.toMap(AccessReview.Finding::subject, AccessReview.Finding::message));
	}

	@Configuration(proxyBeanMethods = false)
	@EnableMethodSecurity
	static class Enabled {

	}

	@RestController
	@PreAuthorize("hasRole('COACH')")
	static class Gym {

		@GetMapping("/members")
		String list() {
			return Handlers.ran();
		}

		@DeleteMapping("/members/{id}")
		String remove() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Slips {

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/final")
		final String sealed() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/private")
		@SuppressWarnings("UnusedMethod")
		private String hidden() {
			return Handlers.ran();
		}

		@Secured("ROLE_ADMIN")
		@GetMapping("/secured")
		String secured() {
			return Handlers.ran();
		}

		@RolesAllowed("ADMIN")
		@GetMapping("/jsr")
		String jsr() {
			return Handlers.ran();
		}

		@PermitAll
		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

	}

	static class Base {

		@GetMapping("/inherited")
		public String inherited() {
			return Handlers.ran();
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class Heir extends Base {

	}

}
