package io.github.authorizerequest.howto;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds each code block of {@code docs/how-to.md} to the tests of this package. A block
 * may leave code out at a blank line or at "...", and may differ in white space.
 */
class HowToPageTests {

	private static final Path PAGE = Path.of("../docs/how-to.md");

	private static final Path TESTS = Path.of("src/test/java/io/github/authorizerequest/howto");

	private static final Pattern BLOCK = Pattern.compile("```(?:java|properties)\n(.*?)```", Pattern.DOTALL);

	@ParameterizedTest
	@MethodSource("blocks")
	void aTestHasTheBlocksCode(String block) throws IOException {
		List<String> parts = Stream.of(block.split("\n\n|\\.\\.\\.")).map(HowToPageTests::compact).toList();
		List<Path> matching = new ArrayList<>();
		try (Stream<Path> files = Files.list(TESTS)) {
			for (Path file : files.toList()) {
				if (parts.stream().allMatch(compact(Files.readString(file))::contains)) {
					matching.add(file);
				}
			}
		}
		assertThat(matching).as("the tests with the code of:%n%s", block).isNotEmpty();
	}

	static Stream<String> blocks() throws IOException {
		return BLOCK.matcher(Files.readString(PAGE).replace("\r", "")).results().map((match) -> match.group(1));
	}

	// The page shows as top-level classes what the tests nest.
	private static String compact(String code) {
		return code.replace("static class", "class").replaceAll("\\s", "");
	}

}
