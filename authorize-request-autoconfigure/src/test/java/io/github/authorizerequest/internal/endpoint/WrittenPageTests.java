package io.github.authorizerequest.internal.endpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.internal.map.Maps;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class WrittenPageTests {

	private static App app;

	@TempDir
	Path folder;

	@BeforeAll
	static void startWithoutActuator() {
		app = Site
			.with((urls, rules) -> urls.requestMatchers("/admin/**").hasRole("ADMIN").anyRequest().authenticated())
			.without("org.springframework.boot.actuate")
			.with("spring.application.name=<i>shop", "spring.profiles.active=prod")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@Test
	void aTestWritesOneFileWhoseFirstLineNamesItsFormat() throws IOException {
		Path page = this.folder.resolve("new/folder/access.html");
		app.rules().writePage(page);
		String first = Files.readString(page);
		assertThat(first.lines().findFirst())
			.hasValue("<!DOCTYPE html><!-- authorize-request access page, format 1 -->");
		assertThat(first).contains("<title>Access map of &lt;i&gt;shop</title>", "Active profiles: prod.")
			.doesNotContain("src=", "http", "<i>");
		app.rules().writePage(page);
		assertThat(page).content(StandardCharsets.UTF_8).isEqualTo(first);
	}

	@Test
	void findingsComeFirstAndOnlyTheirRowsAreMarked() throws IOException {
		Path page = this.folder.resolve("access.html");
		app.rules().writePage(page);
		assertThat(AccessPageTests.text(Files.readString(page)))
			.startsWith("Findings " + app.rules().review().findings().size() + " findings This page does not know")
			.containsSubsequence("Routes that nobody has decided on", "DELETE /users/{id}", "Who can reach it",
					"GET /admin/users Site#page ADMIN", "DELETE /users/{id} Site#delete no-rule anyone logged in");
	}

	@Test
	void theTeamsReasonsAreShownAsText() throws IOException {
		Path page = this.folder.resolve("access.html");
		String reason = "</script><i>$1 \"\u00e4\" <!-- script -->";
		app.rules()
			.writePage(page, Files.writeString(this.folder.resolve("accepted.txt"),
					"no-rule DELETE /users/{id} | " + reason + "\nno-rule GET /users/me |\n"));
		int all = app.rules().review().findings().size();
		assertThat(Files.readString(page)).doesNotContain("<i>").containsOnlyOnce("</script>");
		assertThat(AccessPageTests.text(Files.readString(page)))
			.startsWith("Findings " + all + " findings, " + (all - 1) + " not accepted")
			.contains("Site#delete no-rule, accepted anyone logged in Accepted: " + reason, "Site#me no-rule anyone");
	}

	@Test
	void aMissingFileOfReasonsIsNamedOnThePage() {
		Path page = this.folder.resolve("access.html");
		app.rules().writePage(page, this.folder.resolve("acepted.txt"));
		assertThat(page).content(StandardCharsets.UTF_8)
			.contains("acepted.txt, was not found")
			.doesNotContain(this.folder.toString());
	}

	@Test
	void swappedPathsDoNotCostTheTeamItsReasons() throws IOException {
		Path accepted = Files.writeString(this.folder.resolve("accepted.txt"), "no-rule GET /users/me | their own");
		assertThatIllegalArgumentException()
			.isThrownBy(() -> app.rules().writePage(accepted, this.folder.resolve("access.html")))
			.withMessageContaining("accepted.txt is not a page");
		assertThat(accepted).hasContent("no-rule GET /users/me | their own");
	}

	@Test
	void aFileThatCannotBeReadOrWrittenIsNamed() throws IOException {
		assertThatExceptionOfType(UncheckedIOException.class).isThrownBy(() -> app.rules().writePage(this.folder))
			.withMessageContaining(this.folder + " cannot be written");
		Path latin = Files.write(this.folder.resolve("accepted.txt"), new byte[] { 'a', (byte) 0xE4, 'a' });
		assertThatExceptionOfType(UncheckedIOException.class)
			.isThrownBy(() -> app.rules().writePage(this.folder.resolve("access.html"), latin))
			.withMessageContaining("accepted.txt is not UTF-8");
	}

	@Test
	void namedCallersGetTheColumnsAndTheirRowsAreStillMarked() throws IOException {
		Path page = this.folder.resolve("access.html");
		try (App named = Site.with((urls, rules) -> urls.anyRequest().authenticated())
			.withBean("callers", AccessMapCallers.class, () -> Maps.callers("clerk"))
			.start()) {
			named.rules().writePage(page);
		}
		assertThat(AccessPageTests.text(Files.readString(page))).contains("Who can reach it Rules clerk",
				"DELETE /users/{id} Site#delete no-rule");
	}

}
