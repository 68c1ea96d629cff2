package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.web.util.matcher.ELRequestMatcher;
import org.springframework.security.web.util.matcher.ParameterRequestMatcher;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

/**
 * A snapshot fails for a change of access, and for nothing else.
 */
class SteadySnapshotTests {

	private static final List<Path> RELEASED = Stream.of("before", "after")
		.map((request) -> Path.of("src/test/resources/released/steady-" + request + "-format-3.txt"))
		.toList();

	@TempDir
	static Path directory;

	private static Path file;

	@BeforeAll
	static void write() {
		file = directory.resolve("access.txt");
		Steady.main(new String[] { file.toString() });
	}

	// Each JVM gives a Set.of another order.
	@Test
	void anotherJvmWritesTheSameFile() throws Exception {
		Path other = directory.resolve("other.txt");
		Process java = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"), Steady.class.getName(),
				other.toString(), "after a request")
			.redirectErrorStream(true)
			.redirectOutput(directory.resolve("log").toFile())
			.start();
		try {
			assertThat(java.waitFor(3, TimeUnit.MINUTES)).isTrue();
		}
		finally {
			java.destroy();
		}
		assertThat(other).hasSameTextualContentAs(file);
	}

	@ParameterizedTest
	@ValueSource(longs = { 1, 2, 3 })
	void theOrderOfPatternsWithOneAnswerDoesNotMatter(long seed) {
		List<String> open = new ArrayList<>(Steady.OPEN);
		Collections.shuffle(open, new Random(seed));
		try (App app = Steady.app(open, Steady.People.class).start()) {
			passes(app);
			assertThat(Snapshots.write(app.rules().accessMap(), directory.resolve("shuffled.txt")))
				.hasSameTextualContentAs(file);
		}
	}

	@Test
	void aLazyConstantReadsTheSameBeforeAndAfterARequest() {
		try (App app = Steady.app(Steady.OPEN, Steady.People.class).start()) {
			passes(app);
			app.guards("/admin", "ADMIN", "USER");
			passes(app);
		}
	}

	@Test
	void aPathVariableMayBeRenamed() {
		try (App app = Steady
			.app(Steady.OPEN.stream().map((path) -> path.replace("{id}", "{personId}")).toList(), Steady.Renamed.class)
			.start()) {
			passes(app);
		}
	}

	@Test
	void swappedVariablesAndAnotherConstraintAreChanges() {
		try (App app = Steady.app(Steady.OPEN, Steady.Swapped.class).start()) {
			Snapshots.changes(app.rules().accessMap(), file)
				.contains("GET /people/{part}/{id}: new route", "GET /teams/{team:\\w+}/{*rest}: new route");
		}
	}

	@Test
	void oneMorePatternIsAllThatTheReportShows() {
		try (App app = Steady
			.app(Stream.concat(Steady.OPEN.stream(), Stream.of("/private/**")).toList(), Steady.People.class)
			.start()) {
			for (Path stored : List.of(file, RELEASED.get(1))) {
				Snapshots.changes(app.rules().accessMap(), stored)
					.contains("Wider:\n    GET /** [resources]: /private/** now lets in anyone\n\n")
					.doesNotContain("/css/**", "s3cret");
			}
		}
	}

	@Test
	void theFileShowsThatThereIsAValueAndNeverTheValue() {
		assertThat(file).content().contains("header X-Key=<a value>", "version(1+)").doesNotContain("s3cret");
		assertThat(RELEASED.get(0)).content().contains("s3cret");
	}

	@Test
	void noMatchersValueIsOnTheMap() {
		for (RequestMatcher matcher : List.of(new RequestHeaderRequestMatcher("X-Key", "s3'cret"),
				new ParameterRequestMatcher("key", "s3cret"),
				new ELRequestMatcher("hasIpAddress('10.0.0.1') and hasHeader('X-Key', \"s3cret\")"))) {
			try (App app = Site.with((urls, rules) -> urls.requestMatchers(matcher).permitAll().anyRequest().denyAll())
				.start()) {
				assertThat(app.rules().accessMap().toString()).contains("<a value>").doesNotContain("cret");
			}
		}
	}

	@Test
	void aVersionThatGainsAPlusIsANewRoute() throws IOException {
		Path narrower = Files.writeString(directory.resolve("narrower.txt"),
				Files.readString(file).replace("version(1+)", "version(1)"));
		try (App app = Steady.app(Steady.OPEN, Steady.People.class).start()) {
			Snapshots.changes(app.rules().accessMap(), narrower)
				.contains("Wider:\n    GET /news version(1+): new route");
		}
	}

	private static void passes(App app) {
		AccessMap map = app.rules().accessMap();
		assertThatNoException().isThrownBy(() -> map.verify(file));
		RELEASED.forEach((released) -> assertThatNoException().isThrownBy(() -> map.verify(released)));
	}

}
