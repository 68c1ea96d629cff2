package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

/**
 * Writes one application's snapshot, and holds changed applications to it.
 */
class ChangedApplicationTests {

	private static final Map<String, Authentication> CALLERS = Map.of("ann", HeaderLogin.caller("users as A,B"), "bob",
			HeaderLogin.caller("bob as OWNER"));

	@TempDir
	private static Path directory;

	private static String statics;

	private static Path snapshot;

	private static Path ofCallers;

	@BeforeAll
	static void write() throws IOException {
		Files.writeString(Files.createDirectories(directory.resolve("static/private")).resolve("plan.txt"), "Plan");
		statics = "spring.web.resources.static-locations=" + directory.resolve("static").toUri();
		try (App app = Shop.app(Staff.class, statics)) {
			snapshot = Snapshots.write(app.rules().accessMap(), directory.resolve("access.txt"));
			ofCallers = Snapshots.write(app.rules().accessMap(CALLERS), directory.resolve("callers.txt"));
			app.guards("/staff", "OWNER", "ADMIN");
			app.denies("A,B", "/vault");
			app.denies("B,C", "/both");
			app.denies(App.ANONYMOUS, "/private/plan.txt");
		}
	}

	@Test
	void anotherRunOfTheSameApplicationPasses() {
		assertThatNoException().isThrownBy(() -> Shop.map(Staff.class, statics).verify(snapshot));
	}

	// Where a row has a caller and a path, that request now gets through.
	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			textBlock = """
					shop.method-security=false | Wider | GET /staff: authenticated was denied, now allowed | ADMIN | /staff
					shop.grant=alice | Changed rules | now has the rule @grants.has('alice') | - | /orders
					shop.office=hasIpAddress('0.0.0.0/0') | Changed rules | now lets in hasIpAddress('0.0.0.0/0') | - | /office
					shop.lab=hasIpAddress('0.0.0.0/0') | Changed rules | now lets in hasIpAddress('0.0.0.0/0') | - | /lab
					shop.vault=hasRole('A') and (hasRole('B') or hasRole('C')) | Changed rules | GET /vault: it let in | A,B | /vault
					shop.safe=A,B | Changed rules | GET /safe: it let in | A,B | /safe
					shop.both=A,C | Changed rules | GET /both: it let in 'ROLE_A' and 'ROLE_B', now lets in 'ROLE_B' and ('ROLE_A' or 'ROLE_C') | B,C | /both
					shop.open=/files/** | Wider | GET /files/** [resources]: anonymous was denied, now allowed | |
					shop.open=/private/** | Wider | /private/** now lets in anyone | | /private/plan.txt
					shop.functions=/twice,/new | Wider | GET /new [function]: new route | - | /new
					shop.views=/about,/new | Wider | GET /new [view]: new route | |
					shop.resources=/files/**,/new/** | Wider | GET /new/** [resources]: new route | |
					""")
	void noticesWhatOpens(String setting, String section, String change, String caller, String path) {
		try (App app = Shop.app(Staff.class, statics, setting)) {
			Snapshots.changes(app.rules().accessMap(), snapshot).containsSubsequence(section + ":", change);
			if (path != null) {
				assertThat(app.send(caller, path).status()).isEqualTo(200);
			}
		}
	}

	@Test
	void noticesARemovedPreAuthorizeAndAChangedArgument() {
		try (App app = Shop.app(Loosened.class, statics)) {
			Snapshots.changes(app.rules().accessMap(), snapshot)
				.containsSubsequence("Wider:", "GET /staff: authenticated was denied, now allowed", "Changed rules:",
						"GET /users: had @PreAuthorize(\"@grants.has('users')\"), now has @PreAuthorize(\"@grants.has('bob')\")");
			Snapshots.changes(app.rules().accessMap(CALLERS), ofCallers)
				.containsSubsequence("Wider:", "GET /users: bob was denied, now allowed; ann was allowed, now denied");
			app.allows("ADMIN", "/staff");
		}
	}

	@Test
	void renamingPreAuthorizeIsNoChange() {
		try (App app = Shop.app(Renamed.class, statics)) {
			app.rules().accessMap().verify(snapshot);
			app.rules().accessMap(CALLERS).verify(ofCallers);
			app.guards("/staff", "OWNER", "ADMIN");
		}
	}

	@Test
	void oneNewAuthorityChangesOnlyTheLinesThatNameIt() throws IOException {
		AccessMap map = Shop.map(Staff.class, statics, "shop.reports=hasRole('B') or hasAuthority('new')");
		List<String> lines = new ArrayList<>(Files.readAllLines(Snapshots.write(map, directory.resolve("new.txt"))));
		assertThat(lines).hasSameSizeAs(Files.readAllLines(snapshot));
		lines.removeAll(Files.readAllLines(snapshot));
		assertThat(lines).extracting((line) -> line.split(" \\|")[0]).containsExactly("GET /both", "GET /reports");
	}

	@RestController
	static class Loosened {

		@GetMapping("/staff")
		String staff() {
			return Handlers.ran();
		}

		@PreAuthorize("@grants.has('bob')")
		@GetMapping("/users")
		void users() {
		}

	}

	@RestController
	static class Renamed {

		@AuthorizeRequest("hasRole('OWNER')")
		@GetMapping("/staff")
		String staff() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@grants.has('users')")
		@GetMapping("/users")
		void users() {
		}

	}

}
