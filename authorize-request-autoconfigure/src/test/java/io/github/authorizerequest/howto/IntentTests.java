package io.github.authorizerequest.howto;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class IntentTests {

	@Test
	void itPassesWhicheverAnnotationAsksForAdmin() {
		try (App app = App.of(Sound.class).start()) {
			app.guards("/admin", "ADMIN", "USER");
			app.guards("/admin/users", "ADMIN", "USER");
			everythingUnderAdminNeedsAdmin(app.rules());
		}
	}

	@ParameterizedTest
	@MethodSource("faults")
	void itNamesARouteThatAnotherCallerMayReach(Class<?> faulty, String message) {
		try (App app = App.of(Sound.class, faulty).start()) {
			assertThatExceptionOfType(AssertionError.class)
				.isThrownBy(() -> everythingUnderAdminNeedsAdmin(app.rules()))
				.withMessageContaining(message);
		}
	}

	static Stream<Arguments> faults() {
		return Stream.of(Arguments.of(Forgotten.class, "anonymous on /admin/forgotten"),
				Arguments.of(Loose.class, "USER on /admin/loose"),
				Arguments.of(Conditional.class, "anonymous on /admin/notes/{id}"));
	}

	@Test
	void itFailsOnceThePathsHaveMoved() {
		try (App app = App.of().start()) {
			assertThatExceptionOfType(AssertionError.class)
				.isThrownBy(() -> everythingUnderAdminNeedsAdmin(app.rules()))
				.withMessageContaining("not to be empty");
		}
	}

	void everythingUnderAdminNeedsAdmin(@Autowired AuthorizeRequestRules rules) {
		List<Route> routes = rules.accessMap()
			.routes()
			.stream()
			.filter((route) -> route.path().matches("/admin(/.*)?"))
			.toList();
		assertThat(routes).isNotEmpty();
		for (Route route : routes) {
			route.access().forEach((caller, access) -> {
				if (!caller.equals("ADMIN")) {
					assertThat(access.verdict()).as("%s on %s", caller, route.path()).isEqualTo(Verdict.DENIED);
				}
			});
		}
	}

	@RestController
	@EnableMethodSecurity
	static class Sound {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/admin")
		String home() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/admin/users")
		String users() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('USER')")
		@GetMapping("/administrators")
		String contacts() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Forgotten {

		@GetMapping("/admin/forgotten")
		String forgotten() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Loose {

		@AuthorizeRequest("hasAnyRole('ADMIN', 'USER')")
		@GetMapping("/admin/loose")
		String loose() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Conditional {

		@AuthorizeRequest("hasRole('ADMIN') or #id == 1")
		@GetMapping("/admin/notes/{id}")
		String note(@PathVariable long id) {
			return Handlers.ran();
		}

	}

}
