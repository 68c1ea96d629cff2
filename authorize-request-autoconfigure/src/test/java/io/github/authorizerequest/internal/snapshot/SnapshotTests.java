package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

class SnapshotTests {

	// Users have committed this format: it must stay readable.
	private static final String FORMAT_1 = String.join("\n", "authorize-request access snapshot, format 1",
			"callers: anonymous, authenticated, USER", "",
			"GET /open | allowed: anonymous, authenticated, USER | depends: | no rule",
			"GET /orders | allowed: | depends: USER | rule: @a.b() || false",
			"GET /reports | allowed: | depends: | rule: denyAll", "");

	private static final Route OPEN = route("/open", null, "AAA");

	private static final Route ORDERS = route("/orders", "@a.b() || false", "--?");

	private static final Route REPORTS = route("/reports", "denyAll", "---");

	private Path file;

	@BeforeEach
	void save(@TempDir Path directory) throws IOException {
		this.file = Files.writeString(directory.resolve("access.txt"), FORMAT_1);
	}

	@Test
	void thePropertyWritesTheFileInAnyLocale() {
		Locale before = Locale.getDefault();
		Locale.setDefault(Locale.forLanguageTag("tr"));
		try {
			assertThat(write(map(OPEN, ORDERS, REPORTS))).binaryContent()
				.isEqualTo(FORMAT_1.getBytes(StandardCharsets.UTF_8));
		}
		finally {
			Locale.setDefault(before);
		}
	}

	@Test
	void readsAFileAsEditorsSaveIt() throws IOException {
		for (byte[] saved : List.of(FORMAT_1.getBytes(StandardCharsets.UTF_16),
				("\uFEFF" + FORMAT_1.replace("\n", " \t\r\n") + "\r\n").getBytes(StandardCharsets.UTF_8),
				FORMAT_1.strip().getBytes(StandardCharsets.UTF_8))) {
			Files.write(this.file, saved);
			assertThatNoException().isThrownBy(() -> map(OPEN, ORDERS, REPORTS).verify(this.file));
		}
	}

	@Test
	void saysWhatChangedWithWideningsFirst() {
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> map(route("/new", null, "-AA"), route("/open", null, "-AA"),
					route("/reports", "hasRole('USER')", "--A"))
				.verify(this.file))
			.withMessageContaining(String.join("\n", "Wider:",
					"    GET /new: new route with no rule; authenticated allowed, USER allowed",
					"    GET /reports: USER was denied, now allowed", "", "Changed rules:",
					"    GET /reports: had the rule denyAll, now has the rule hasRole('USER')", "", "Narrower:",
					"    GET /open: anonymous was allowed, now denied", "    GET /orders: route removed"));
	}

	@Test
	void aChangedRuleCountsEvenIfItsCellsStayTheSame() {
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> map(OPEN, route("/orders", "@a.c()", "--?"), REPORTS).verify(this.file))
			.withMessageContaining("now has the rule @a.c()");
	}

	@Test
	void oddTextStaysOnItsLineAndSurvives() {
		Map<String, Access> access = Map.of("a, b|c", new Access(Verdict.ALLOWED, Verdict.ALLOWED));
		Route odd = new Route("GET", "/{x:a|b}", "", "H#m", "'\\u0041\u00e9' ==\r\n'\u2028'", "H", false, access);
		AccessMap map = new AccessMap(List.copyOf(access.keySet()), List.of(odd, odd));
		Path written = write(map);
		assertThat(written).content(StandardCharsets.UTF_8).hasLineCount(5);
		map.verify(written);
	}

	@Test
	void aMissingFileFailsAndSaysHowToWriteIt() {
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> map(OPEN).verify(this.file.resolveSibling("none")))
			.withMessageContaining("-Daccess.snapshot.write=true");
	}

	@ParameterizedTest
	@CsvSource({ "format 1,format 2,it has format 2", "authorize-request,<<<<<<<,it does not begin with",
			"callers:,people:,line is missing", "| no rule,| rul,line 4 is not",
			"depends: USER,depends: USR,line 5 names USR", "/reports,/orders,line 6 repeats a route",
			"denyAll,\u00e9,is not UTF-8" })
	void aDamagedFileIsRefusedWithTheCause(String from, String to, String message) throws IOException {
		Files.writeString(this.file, FORMAT_1.replace(from, to), StandardCharsets.ISO_8859_1);
		assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> map(OPEN, ORDERS, REPORTS).verify(this.file))
			.withMessageContaining(message);
	}

	private Path write(AccessMap map) {
		Path target = this.file.resolveSibling("new/access.txt");
		System.setProperty("access.snapshot.write", "true");
		try {
			map.verify(target);
			return target;
		}
		finally {
			System.clearProperty("access.snapshot.write");
		}
	}

	private static AccessMap map(Route... routes) {
		return new AccessMap(List.copyOf(OPEN.access().keySet()), List.of(routes));
	}

	private static Route route(String path, String rule, String cells) {
		Map<String, Access> access = new LinkedHashMap<>();
		for (String caller : List.of("anonymous", "authenticated", "USER")) {
			access.put(caller,
					new Access(Verdict.ALLOWED, Verdict.values()["-?A".indexOf(cells.charAt(access.size()))]));
		}
		return new Route("GET", path, "", "Controller#method", rule, null, false, access);
	}

}
