package io.github.authorizerequest;

import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.SecondServlet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Shows the requests that we deny and {@code @PreAuthorize} answers with another status.
 */
class MigrationTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = SecondServlet
			.addTo(App.of(Theirs.class, Ours.class, TheirSubclass.class, OurSubclass.class), TheirChild.class,
					OurChild.class)
			.with("logging.level.root=error")
			.serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@ParameterizedTest
	@CsvSource({ "/%s/final,200", "/%s/private,200", "/%s/inherited,200", "/second/%s,200", "/%s/null,200",
			"/%s/number/x,400", "/%s/throws,500" })
	void deniesWherePreAuthorizeAnswersOtherwise(String path, int theirStatus) {
		assertThat(app.send("USER", path.formatted("theirs")).status()).isEqualTo(theirStatus);
		app.denies("USER", path.formatted("ours"));
	}

	@RestController("checks")
	@RequestMapping("/theirs")
	@EnableMethodSecurity
	static class Theirs {

		public Boolean nothing() {
			return null;
		}

		@PreAuthorize("denyAll")
		@GetMapping("/final")
		public final void fixed() {
		}

		@PreAuthorize("denyAll")
		@GetMapping("/private")
		private void hidden() {
		}

		@PreAuthorize("@checks.nothing()")
		@GetMapping("/null")
		public void isNull() {
		}

		@PreAuthorize("denyAll")
		@GetMapping("/number/{id}")
		public void number(@PathVariable long id) {
		}

		@PreAuthorize("principal.missing")
		@GetMapping("/throws")
		public void fails() {
		}

	}

	@RestController
	@RequestMapping("/ours")
	@AuthorizeRequest("denyAll")
	static class Ours {

		@GetMapping("/final")
		public final String fixed() {
			return Handlers.ran();
		}

		@GetMapping("/private")
		private String hidden() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.nothing()")
		@GetMapping("/null")
		String isNull() {
			return Handlers.ran();
		}

		@GetMapping("/number/{id}")
		String number(@PathVariable long id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("principal.missing")
		@GetMapping("/throws")
		String fails() {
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
	@RequestMapping("/theirs")
	@PreAuthorize("denyAll")
	static class TheirSubclass extends Base {

	}

	@RestController
	@RequestMapping("/ours")
	@AuthorizeRequest("denyAll")
	static class OurSubclass extends Base {

	}

	@RestController
	static class TheirChild {

		@PreAuthorize("denyAll")
		@GetMapping("/theirs")
		public void child() {
		}

	}

	@RestController
	static class OurChild {

		@AuthorizeRequest("denyAll")
		@GetMapping("/ours")
		String child() {
			return Handlers.ran();
		}

	}

}
