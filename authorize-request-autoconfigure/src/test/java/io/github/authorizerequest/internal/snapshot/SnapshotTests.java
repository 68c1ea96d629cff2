package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

class SnapshotTests {

	// Users have committed these formats: they must stay readable.
	private static final String FORMAT_1 = """
			authorize-request access snapshot, format 1
			callers: anonymous, authenticated, USER

			GET /open | allowed: anonymous, authenticated, USER | depends: | no rule
			GET /orders | allowed: | depends: USER | rule: @a.b() || false
			GET /reports | allowed: | depends: | rule: denyAll
			""";

	private static final String FORMAT_2 = """
			authorize-request access snapshot, format 2

			GET /open | allowed: anonymous, authenticated
			GET /orders | allowed: | depends: USER | rule: @a.b() || false
			GET /reports | allowed: | rule: denyAll
			""";

	private static final String FORMAT_3 = """
			authorize-request access snapshot, format 3

			GET /open | allowed: anonymous, authenticated
			GET /orders | allowed: | depends: USER | rule: @a.b() || false
			GET /reports | allowed: | rule: denyAll
			""";

	private static final List<String> CALLERS = List.of("anonymous", "authenticated", "USER");

	private static final Route OPEN = route("/open", null, "AAA");

	private static final Route ORDERS = route("/orders", "@a.b() || false", "--?");

	private static final Route REPORTS = route("/reports", "denyAll", "---");

	private Path file;

	@BeforeEach
	void save(@TempDir Path directory) throws IOException {
		this.file = Files.writeString(directory.resolve("access.txt"), FORMAT_3);
	}

	@Test
	void thePropertyWritesTheFileInAnyLocale() {
		Locale before = Locale.getDefault();
		Locale.setDefault(Locale.forLanguageTag("tr"));
		try {
			assertThat(Snapshots.write(map(OPEN, ORDERS, REPORTS), this.file.resolveSibling("new/access.txt")))
				.binaryContent()
				.isEqualTo(FORMAT_3.replace("format 3", "format 4").getBytes(StandardCharsets.UTF_8));
		}
		finally {
			Locale.setDefault(before);
		}
	}

	@Test
	void aLineHoldsTheKindEachTextAndTheExceptionsToALogin() {
		AccessMap map = map(
				new Route("GET", "/a", "params(x)", "H#m", "!hasRole('USER')", "H", false, cells(CALLERS, "?A-"),
						Kind.DATA_REST, "@Secured(\"A\")", "hasIpAddress('::1')", "a note; in full, it needs: 'A'"));
		assertThat(write(map)).content()
			.endsWith("\nGET /a params(x) [Data REST] | allowed: authenticated | depends: anonymous | denied: USER"
					+ " | rule: !hasRole('USER') | method security: @Secured(\"A\") | needs: 'A'\n");
		map.verify(this.file);
	}

	@ParameterizedTest
	@ValueSource(strings = { FORMAT_1, FORMAT_2, FORMAT_3 })
	void readsAFileAsEditorsSaveIt(String text) throws IOException {
		for (byte[] saved : List.of(text.getBytes(StandardCharsets.UTF_16),
				("\uFEFF" + text.replace("\n", " \t\r\n") + "\r\n").getBytes(StandardCharsets.UTF_8),
				text.strip().replace(' ', '\u00a0').getBytes(StandardCharsets.UTF_8))) {
			Files.write(this.file, saved);
			assertThatNoException().isThrownBy(() -> map(OPEN, ORDERS, REPORTS).verify(this.file));
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			value = { "1|authenticated allowed, USER allowed", "2|authenticated allowed", "3|authenticated allowed" })
	void saysWhatChangedWithWideningsFirst(int format, String open) throws IOException {
		Files.writeString(this.file, List.of(FORMAT_1, FORMAT_2, FORMAT_3).get(format - 1));
		changes(map(route("/new", null, "-AA"), route("/open", null, "-AA"),
				route("/reports", "hasRole('USER')", "--A")))
			.contains(String.join("\n", "Wider:", "    GET /new: new route with no rule; " + open,
					"    GET /reports: USER was denied, now allowed; had the rule denyAll, now has the rule hasRole('USER')",
					"", "Narrower:", "    GET /open: anonymous was allowed, now denied",
					"    GET /orders: route removed"));
	}

	@ParameterizedTest
	@ValueSource(strings = { FORMAT_1, FORMAT_2, FORMAT_3 })
	void aChangedRuleCountsEvenIfItsCellsStayTheSame(String text) throws IOException {
		Files.writeString(this.file, text);
		changes(map(OPEN, route("/orders", "@a.c()", "--?"), REPORTS)).contains("now has the rule @a.c()");
	}

	@Test
	void aRoleThatWasShutOutAndIsNoLongerNamedHasGained() {
		write(map(route("/a", null, "-A-")));
		changes(map(CALLERS.subList(0, 2), "-A")).contains("Wider:\n    GET /a: USER was denied, now allowed");
	}

	@Test
	void theUsersOwnCallersAreListedInOneOrder() {
		write(map(List.of("the boss", "alice", "bob"), "A?-"));
		assertThat(this.file).hasContent("""
				authorize-request access snapshot, format 4
				callers: alice, bob, the boss

				GET /a | allowed: the boss | depends: alice
				""");
		map(List.of("bob", "alice", "the boss"), "-?A").verify(this.file);
		changes(map(List.of("alice", "bob", "the boss"), "?AA")).contains("bob was denied, now allowed");
		changes(map(List.of("alice", "carol", "the boss"), "?AA"))
			.contains("carol is a new caller", "bob is no longer a known caller")
			.doesNotContain("Wider");
	}

	@Test
	void anyMapMatchesItsFileAndNoChangedCellDoes() {
		Random random = new Random(1);
		for (int i = 0; i < 500; i++) {
			List<String> callers = new ArrayList<>(List.of("anonymous", "authenticated", "A", "B", "'B'"));
			Collections.shuffle(callers, random);
			callers = callers.subList(0, 1 + random.nextInt(5));
			int[] cells = random.ints(callers.size(), 0, 3).toArray();
			AccessMap map = map(callers, signs(cells));
			map.verify(write(map));
			int changed = random.nextInt(cells.length);
			int was = cells[changed];
			cells[changed] = (was + 1 + random.nextInt(2)) % 3;
			changes(map(callers, signs(cells))).contains((cells[changed] > was) ? "Wider:" : "Narrower:",
					callers.get(changed) + " was " + Verdict.values()[was]);
		}
	}

	@Test
	void oddTextStaysOnItsLineAndSurvives() {
		Map<String, Access> access = Map.of(" a, b|c ", new Access(Verdict.ALLOWED, Verdict.ALLOWED));
		String text = "'\\u0041\u00e9' ==\r\n'\u2028' || 'x | allowed: y |rule: z' |";
		Route odd = new Route("GET", "/{x:a|b}", "", "H#m", text, "H", false, access, Kind.CONTROLLER, text, text,
				"in full, it needs: " + text);
		AccessMap map = new AccessMap(List.copyOf(access.keySet()), List.of(odd, odd, odd));
		assertThat(write(map)).content(StandardCharsets.UTF_8).hasLineCount(6).contains("} (2) |", "} (3) |", "' || '");
		map.verify(this.file);
	}

	@Test
	void aMissingFileFailsAndSaysHowToWriteIt() throws IOException {
		Files.delete(this.file);
		changes(map(OPEN)).contains("-Daccess.snapshot.write=true");
	}

	@ParameterizedTest
	@CsvSource({ "1,format 1,format 5,it has format 5", "1,authorize-request,<<<<<<<,it does not begin with",
			"1,callers:,people:,line is missing", "1,| no rule,| rul,line 4 is not",
			"1,depends: USER,depends: USR,line 5 names USR", "1,/reports,/orders,line 6 repeats a route",
			"1,denyAll,\u00e9,is not UTF-8", "2,GET /open | allowed:,=======,line 3 is not",
			"2,| depends:,| depend:,line 4 is not", "2,| depends:,| allowed:,line 4 has \"allowed:\" twice",
			"2,| depends:,USER | depends:,line 4 names USER twice", "2,/reports,/orders,line 5 repeats a route",
			"2,GET /open,,line 3 is not", "3,| rule: denyAll,| URL rules: denyAll,line 5 is not" })
	void aDamagedFileIsRefusedWithTheCause(int format, String from, String to, String message) throws IOException {
		Files.writeString(this.file,
				(List.of(FORMAT_1, FORMAT_2, FORMAT_3).get(format - 1)).replace(from, (to != null) ? to : ""),
				StandardCharsets.ISO_8859_1);
		changes(map(OPEN, ORDERS, REPORTS)).contains(message);
	}

	private AbstractStringAssert<?> changes(AccessMap map) {
		return Snapshots.changes(map, this.file);
	}

	private Path write(AccessMap map) {
		return Snapshots.write(map, this.file);
	}

	private static AccessMap map(Route... routes) {
		return new AccessMap(CALLERS, List.of(routes));
	}

	private static AccessMap map(List<String> callers, String cells) {
		return new AccessMap(callers,
				List.of(new Route("GET", "/a", "", "H#m", null, null, false, cells(callers, cells))));
	}

	private static Route route(String path, String rule, String cells) {
		return new Route("GET", path, "", "Controller#method", rule, null, false, cells(CALLERS, cells));
	}

	private static String signs(int[] verdicts) {
		StringBuilder signs = new StringBuilder();
		for (int verdict : verdicts) {
			signs.append("-?A".charAt(verdict));
		}
		return signs.toString();
	}

	private static Map<String, Access> cells(List<String> callers, String signs) {
		Map<String, Access> access = new LinkedHashMap<>();
		for (String caller : callers) {
			access.put(caller,
					new Access(Verdict.ALLOWED, Verdict.values()["-?A".indexOf(signs.charAt(access.size()))]));
		}
		return access;
	}

}
