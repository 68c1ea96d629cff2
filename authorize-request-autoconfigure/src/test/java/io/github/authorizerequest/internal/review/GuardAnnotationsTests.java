package io.github.authorizerequest.internal.review;

import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.map.Maps;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.LeftToRules;
import io.github.authorizerequest.support.Writing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class GuardAnnotationsTests {

	private static final String PROPERTY = "authorize-request.guard-annotations";

	private static final String NAMED = PROPERTY + "=" + Needs.class.getCanonicalName();

	@Test
	void theMapShowsEachWithItsAttributesAsAConditionAndNothingIsEnforced() {
		try (App app = App.of(Files.class, Vault.class).with(NAMED).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(Maps.route(map, "/files").methodSecurity()).isEqualTo("@Needs(level=LOW, value=\"read\")");
			assertThat(Maps.route(map, "/files/composed").methodSecurity())
				.isEqualTo("@Boss(\"north\") as @Needs(level=HIGH, value={\"a\", \"b\"})");
			assertThat(Maps.route(map, "/files/twice").methodSecurity())
				.isEqualTo("@Needs(level=LOW, value=\"a\") and @Needs(level=LOW, value=\"b\")");
			assertThat(Maps.route(map, "/vault").methodSecurity())
				.isEqualTo("@Needs(level=LOW, value=\"api\") and @Needs(level=LOW, value=\"vault\")");
			assertThat(Maps.reach(map, "/files")).isEqualTo("anonymous? authenticated?");
			assertThat(Maps.reach(map, "/files/forgotten")).isEqualTo("anonymous authenticated");
			app.allows(App.ANONYMOUS, "/files");
		}
	}

	@Test
	void theSnapshotNoticesAChangedAttribute(@TempDir Path folder) {
		Path snapshot = folder.resolve("access.txt");
		try (App app = App.of(Before.Safe.class).with(NAMED).start()) {
			Writing.on(() -> app.rules().accessMap().verify(snapshot));
			app.rules().accessMap().verify(snapshot);
		}
		try (App app = App.of(After.Safe.class).with(NAMED).start()) {
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> app.rules().accessMap().verify(snapshot))
				.withMessageContainingAll("GET /safe", "HIGH", "LOW");
		}
	}

	@Test
	void oneIsNoRuleForTheUnannotatedPolicyOrForAnnotatedHandlers() {
		try (App app = App.of(Files.class).with(NAMED, "authorize-request.unannotated=deny").start()) {
			app.denies("ADMIN", "/files");
		}
		try (App app = App.of(Files.class, LeftToRules.class).with(NAMED).start()) {
			app.denies(App.ANONYMOUS, "/files");
		}
	}

	@ParameterizedTest
	@CsvSource({ "com.example.Missing, There is no such class", "@Needs, without the @",
			"java.lang.String, is no annotation", "java.lang.Override, @Retention(RUNTIME)" })
	void aNameThatIsNoAnnotationStopsStartUp(String name, String cause) {
		assertThat(App.of().with(PROPERTY + "=" + name).refusal()).contains(PROPERTY, name, cause);
	}

	@Test
	void theReviewSuggestsASharedAnnotationAndThenTakesItForADecision(@TempDir Path folder) {
		Path accepted = folder.resolve("accepted.txt");
		try (App app = App.of(Files.class, Vault.class).start()) {
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> app.rules().review().verify(accepted))
				.withMessageContainingAll(PROPERTY, Needs.class.getName() + " (3 handlers)")
				.withMessageNotContainingAny("GetMapping", "RestController", "Boss");
		}
		try (App app = App.of(Files.class, Vault.class).with(NAMED).start()) {
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> app.rules().review().verify(accepted))
				.withMessageContainingAll("1 no-rule", "no-rule GET /files/forgotten")
				.withMessageNotContaining(PROPERTY);
		}
	}

	enum Level {

		LOW, HIGH

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Repeatable(AllNeeds.class)
	@interface Needs {

		String[] value();

		Level level() default Level.LOW;

	}

	@Retention(RetentionPolicy.RUNTIME)
	@interface AllNeeds {

		Needs[] value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Needs(value = { "a", "b" }, level = Level.HIGH)
	@interface Boss {

		String value();

	}

	@RestController
	static class Files {

		@Needs("read")
		@GetMapping("/files")
		String list() {
			return Handlers.ran();
		}

		@Boss("north")
		@GetMapping("/files/composed")
		void composed() {
		}

		@Needs("b")
		@Needs("a")
		@GetMapping("/files/twice")
		void twice() {
		}

		@GetMapping("/files/forgotten")
		void forgotten() {
		}

	}

	interface VaultApi {

		@Needs("api")
		@GetMapping("/vault")
		void open();

	}

	@RestController
	@Needs("vault")
	static class Vault implements VaultApi {

		@Override
		public void open() {
		}

	}

	interface Before {

		@RestController
		class Safe {

			@Needs(value = "open", level = Level.HIGH)
			@GetMapping("/safe")
			void open() {
			}

		}

	}

	interface After {

		@RestController
		class Safe {

			@Needs("open")
			@GetMapping("/safe")
			void open() {
			}

		}

	}

}
