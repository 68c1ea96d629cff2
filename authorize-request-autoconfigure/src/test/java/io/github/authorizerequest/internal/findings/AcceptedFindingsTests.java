package io.github.authorizerequest.internal.findings;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;

class AcceptedFindingsTests {

	private static final Found APP = found(FindingKind.NO_RULE, "GET /apps/{appId}");

	private static final Found CACHES = new Found(FindingKind.NO_RULE, "DELETE /api/caches", "CacheController#clear",
			"Anyone logged in can reach it. Give it a rule.", List.of());

	private static final Found IGNORED = found(FindingKind.NOT_ENFORCED, "GET /stats");

	private static final String APP_LINE = "no-rule GET /apps/{appId} | each employee may read any app\n";

	private Path file;

	@BeforeEach
	void nameTheFile(@TempDir Path folder) {
		this.file = folder.resolve("accepted.txt");
	}

	@AfterEach
	void stopWriting() {
		System.clearProperty("access.snapshot.write");
	}

	@Test
	void aFindingWithoutALineFailsAndShowsTheLineToAdd() throws IOException {
		save(APP_LINE);
		review(APP).verify(this.file);
		failure(review(APP, CACHES)).isEqualTo("""
				1 finding is not accepted: 1 no-rule.

				no-rule DELETE /api/caches (CacheController#clear)
				    Anyone logged in can reach it. Give it a rule.
				    Or, to accept it, add this line with your reason to %s:
				    no-rule DELETE /api/caches |""".formatted(this.file));
	}

	@Test
	void theGravestKindsComeFirstWithTheirCounts() {
		failure(review(found(FindingKind.UNREACHABLE, "GET /a"), APP, CACHES, IGNORED))
			.startsWith("4 findings are not accepted: 1 not-enforced, 2 no-rule, 1 unreachable.\n")
			.containsSubsequence("\nnot-enforced GET /stats\n", "\nno-rule DELETE", "\nno-rule GET", "\nunreachable");
	}

	@Test
	void aMissingFileAcceptsNothingAndTheFailureSaysHowToStart() {
		review().verify(this.file);
		failure(review(APP)).contains("There is no file at " + this.file, "-Daccess.snapshot.write=true");
		assertThat(this.file).doesNotExist();
	}

	@Test
	void aLineWhoseFindingIsGoneFails() throws IOException {
		save("# Ours\n" + APP_LINE);
		failure(review()).startsWith("1 line is stale.").endsWith("\n    line 2: " + APP_LINE.strip());
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " -> ", quoteCharacter = '"', textBlock = """
			no-rule GET /apps/{appId} | -> it has no reason
			no-rule GET /apps/{appId} |\u00A0\u200B -> it has no reason
			no-rule GET /apps/{appId} -> it has no reason
			no-rule | why not -> it names no subject after no-rule
			no_rule GET /apps/{appId} | why not -> it does not begin with a kind of finding; did you mean no-rule?
			and the rest of a long reason -> it does not begin with a kind of finding, such as no-rule; keep a finding
			| why not -> it does not begin with a kind of finding
			<<<<<<< HEAD -> it is left from a merge conflict
			untried GET /apps/{appId} | why not -> only the sweep finds untried
			""")
	void aBadLineGetsItsNumberAndTheCause(String line, String cause) throws IOException {
		save("# Ours\r\n\r\n" + APP_LINE + line);
		failure(review(APP)).startsWith("1 line of the accepted findings must be mended.")
			.contains("\n    line 4: " + cause);
	}

	@Test
	void writingCreatesAMissingFileThatThenPasses() throws IOException {
		this.file = this.file.resolveSibling("new/accepted.txt");
		startWriting();
		review(APP, IGNORED, found(FindingKind.NO_RULE, "GET /apps/{id}")).verify(this.file);
		assertThat(Files.readAllLines(this.file)).startsWith("# authorize-request accepted findings, format 1")
			.endsWith("", "not-enforced GET /stats | not yet reviewed", "no-rule GET /apps/{appId} | not yet reviewed");
		stopWriting();
		review(APP, IGNORED).verify(this.file);
	}

	@Test
	void writingNeverAcceptsAFindingOnceTheFileExists() {
		startWriting();
		review().verify(this.file);
		failure(review(APP)).contains("1 no-rule", "A new finding needs a reason that a person has written.");
		assertThat(this.file).content().doesNotContain("/apps");
	}

	@Test
	void writingRemovesStaleLinesAndNothingElse() throws IOException {
		String before = "# Ours\r\n\r\n  no-rule  GET /apps/{id}\t|  fine\r\n";
		String after = "# About caches\r\nno-rul GET /typo | a bad line";
		save(before + "no-rule DELETE /api/caches | mended since\r\n" + after);
		startWriting();
		failure(review(APP)).contains("line 5: it does not begin").doesNotContain("stale");
		assertThat(Files.readString(this.file)).isEqualTo(before + after);
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " -> ", textBlock = """
			GET /apps/{appId}/keys/{key-name} -> GET /apps/{id}/keys/{k}
			GET /files/{*path} -> GET /files/{*rest}
			GET /years/{year:\\d{4}}.{type} -> GET /years/{y:\\d{4}}.{extension}
			""")
	void renamingAPathVariableKeepsALineValid(String before, String after) throws IOException {
		save("no-rule " + before + " | public");
		Found renamed = found(FindingKind.NO_RULE, after);
		review(renamed).verify(this.file);
		assertThat(review(renamed).reasons(this.file)).containsOnlyKeys(renamed);
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " -> ", textBlock = """
			no-rule GET /files/{name} -> GET /files/{*name}
			no-rule GET /years/{y:\\d{4}} -> GET /years/{y:\\d{2}}
			no-rule GET /years/{y:\\d{4}} -> GET /years/{y}
			no-rule GET /names/{n:\\p{Lu}} -> GET /names/{n:\\p{L}}
			no-rule GET /apps -> GET /Apps
			no-rule GET /apps -> POST /apps
			no-rule GET /apps -> GET /apps params(all)
			unreachable GET /apps -> GET /apps
			""")
	void aLineAcceptsNoOtherRouteOrKind(String line, String subject) throws IOException {
		save(line + " | public");
		failure(review(found(FindingKind.NO_RULE, subject)))
			.startsWith("1 finding is not accepted: 1 no-rule. 1 line is stale.");
	}

	@ParameterizedTest
	@ValueSource(strings = { "GET /export/{type:csv|pdf}", "regex /a | /b", "| first", "regex /a\\|", "GET /a#b",
			"GET /a\nno-rule GET /forged | because" })
	void anySubjectStaysOnItsLineAndIsReadBack(String subject) throws IOException {
		Found odd = found(FindingKind.NO_RULE, subject);
		startWriting();
		review(odd).verify(this.file);
		assertThat(Files.readAllLines(this.file)).hasSize(4);
		assertThat(review(odd).reasons(this.file)).isEqualTo(Map.of(odd, "not yet reviewed"));
	}

	@ParameterizedTest
	@ValueSource(strings = { "no-rule GET /caf\u00E9 | a # b", "    no-rule\tGET   /caf\u00E9|a # b  \n\n",
			"No-rule\u00A0GET /cafe\u0301\u200B |\u3000a # b\r\u001A",
			"authorize-request accepted findings, format 1\rno-rule GET /caf\u00E9 | a # b",
			"no-rule GET /caf\u00E9 | a # b\nno-rule GET /caf\u00E9 | twice, after a merge" })
	void aLineReadsAlikeHoweverItWasTypedAndSaved(String text) throws IOException {
		Found cafe = found(FindingKind.NO_RULE, "GET /caf\u00E9");
		for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
			Files.writeString(this.file, "\uFEFF" + text, charset);
			review(cafe).verify(this.file);
			assertThat(review(cafe).reasons(this.file)).isEqualTo(Map.of(cafe, "a # b"));
		}
	}

	@Test
	void theReasonsAreThoseOfLinesThatHaveOne() throws IOException {
		assertThat(review(APP).reasons(this.file)).isEmpty();
		save("no-rule GET /apps/{id} | staff | guests\nno-rule DELETE /api/caches |\nnonsense");
		assertThat(review(APP, CACHES, IGNORED).reasons(this.file)).isEqualTo(Map.of(APP, "staff | guests"));
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " -> ", textBlock = """
			'# authorize-request accepted findings, format 2' -> has format 2, and this version
			authorize-request access snapshot, format 3 -> another kind of file
			no-rule GET /caf\u00E9 | saved as Latin-1 -> is not UTF-8
			""")
	void aFileThatCannotBeReadIsNamedAndLeftAlone(String line, String cause) throws IOException {
		byte[] bytes = (line + "\n" + APP_LINE).getBytes(StandardCharsets.ISO_8859_1);
		Files.write(this.file, bytes);
		startWriting();
		failure(review()).contains(this.file.toString(), cause);
		assertThat(this.file).hasBinaryContent(bytes);
		assertThatIOException().isThrownBy(() -> review().reasons(this.file)).withMessageContaining(cause);
	}

	@Test
	void aFolderIsNoFile() throws IOException {
		Files.createDirectory(this.file);
		failure(review()).contains(this.file + " cannot be opened");
	}

	@Test
	void aSweepDoesNotRemoveTheLinesOfTheReview() throws IOException {
		String text = APP_LINE + "untried GET /apps/{id} | needs a database\n";
		save(text);
		startWriting();
		failure(Findings.ofSweep(List.of(found(FindingKind.UNTRIED, "GET /apps/{appId}"))))
			.contains("line 1: only the review finds no-rule")
			.doesNotContain("untried");
		assertThat(this.file).hasContent(text);
	}

	@Test
	void rulesThatCannotBeReadFailAndChangeNoFile() throws IOException {
		save(APP_LINE);
		startWriting();
		Findings blind = new Findings(List.of(), List.of("GET /apps: a field has moved"), (open) -> "");
		failure(blind).contains("rules could not be read", "GET /apps: a field has moved");
		assertThat(this.file).hasContent(APP_LINE);
		assertThatExceptionOfType(AssertionError.class).isThrownBy(blind::findings);
	}

	@Test
	void theHintIsAboutTheFindingsThatAreNotAccepted() throws IOException {
		save(APP_LINE);
		failure(new Findings(List.of(APP, CACHES), List.of(), (open) -> "Look at " + open.size() + "."))
			.contains("\n\nLook at 1.\n\n");
	}

	private static Found found(FindingKind kind, String subject) {
		return new Found(kind, subject, "", "Something is wrong.", List.of());
	}

	private static Findings review(Found... findings) {
		return new Findings(List.of(findings), List.of(), (open) -> "");
	}

	private static void startWriting() {
		System.setProperty("access.snapshot.write", "true");
	}

	private void save(String text) throws IOException {
		Files.writeString(this.file, text);
	}

	private AbstractStringAssert<?> failure(Findings findings) {
		return assertThat(assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> findings.verify(this.file))
			.actual()
			.getMessage());
	}

}
