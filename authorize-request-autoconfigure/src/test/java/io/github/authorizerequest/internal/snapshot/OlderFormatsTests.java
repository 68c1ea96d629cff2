package io.github.authorizerequest.internal.snapshot;

import java.nio.file.Path;
import java.util.List;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.support.App;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds applications to the files that the released versions wrote from them.
 */
@ExtendWith(OutputCaptureExtension.class)
class OlderFormatsTests {

	static List<String> names() {
		return ReleasedChains.NAMES;
	}

	@ParameterizedTest
	@MethodSource("names")
	void anUnchangedApplicationPassesInEachFormat(String name, CapturedOutput output) {
		AccessMap map = map(name, false);
		for (int format = 1; format <= 3; format++) {
			map.verify(file(name, format));
		}
		assertThat(output).contains("has format 1", "has format 2", "has format 3");
	}

	@ParameterizedTest
	@ValueSource(strings = { "plain", "login", "servlet", "owner" })
	void aNewRoleInAUrlRuleIsNotTakenForAHiddenOne(String name) {
		try (App app = ReleasedChains.app(name, false, "ADMIN", "INTERN").start()) {
			app.allows("INTERN", "/admin/users");
			for (int format = 1; format <= 3; format++) {
				Snapshots.changes(app.rules().accessMap(), file(name, format))
					.contains("GET /admin/users: INTERN was denied, now allowed");
			}
		}
	}

	// In each row, the release that wrote the file fails on the change too.
	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			plain      | 1 | GET /admin/users: MANAGER was denied, now allowed
			login      | 1 | GET /admin/{id}: MANAGER was denied, now allowed
			servlet    | 1 | GET /admin/users: MANAGER was denied, now allowed
			regex      | 1 | * /any: MANAGER was denied, now allowed
			lambda     | 1 | * /any: MANAGER was denied, now allowed
			custom     | 1 | * /any: anonymous was depends, now allowed
			both       | 1 | GUEST is a new caller
			owner      | 1 | GET /accounts/{owner}: MANAGER was depends, now allowed
			prefix     | 1 | DELETE /users/{id}: anonymous was denied, now depends
			view       | 2 | GET /profile [view]: MANAGER was denied, now allowed
			verbs      | 1 | * /any: MANAGER was depends, now allowed
			verbs      | 2 | now lets in hasAuthority('ROLE_MANAGER') (POST)
			partial    | 2 | GET /files/**:
			compound   | 2 | * /any:
			expression | 2 | now lets in hasRole('A') or hasRole('C')
			address    | 2 | now lets in hasIpAddress('10.0.0.0/7')
			factors    | 2 | GET /admin/users:
			both       | 2 | now lets in GUEST allowed, USER allowed
			""")
	void aFileStillCatchesWhatItShows(String name, int since, String change) {
		AccessMap map = map(name, true);
		Snapshots.changes(map, file(name, since)).contains(change);
		for (int format = since + 1; format <= 3; format++) {
			Snapshots.changes(map, file(name, format)).contains("Access differs");
		}
	}

	@Test
	void aTextThatCanNoLongerBeComparedIsNamed(CapturedOutput output) {
		map("address", false).verify(file("address", 2));
		assertThat(output).contains("can no longer be compared in full:", "\n    GET /pages/{name}")
			.doesNotContain("\n    * /any");
	}

	private static AccessMap map(String name, boolean wider) {
		try (App app = ReleasedChains.app(name, wider).start()) {
			return app.rules().accessMap();
		}
	}

	private static Path file(String name, int format) {
		return Path.of("src/test/resources/released", name + "-format-" + format + ".txt");
	}

}
