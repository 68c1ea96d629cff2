package io.github.authorizerequest.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

import javax.tools.ToolProvider;

import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * Writes and compiles controllers of ten handlers each. They share four rules, except
 * that each tenth handler has a rule of its own.
 */
final class Controllers {

	private static final int PER_CONTROLLER = 10;

	private static final List<String> RULES = List.of("hasRole('USER')", "hasRole('MANAGER')", "hasRole('ADMIN')",
			"hasAnyRole('ADMIN', 'AUDITOR')");

	private Controllers() {
	}

	static Path compile(int handlers, @Nullable Class<?> annotation) throws IOException {
		Path directory = Files.createDirectories(Path.of("target", "controllers",
				handlers + "-" + ((annotation != null) ? annotation.getSimpleName() : "plain")));
		StringBuilder source = new StringBuilder(
				"package generated;\nimport org.springframework.web.bind.annotation.*;\n");
		for (int i = 0; i < handlers; i++) {
			boolean first = i % PER_CONTROLLER == 0;
			String rule = first ? "hasAnyRole('ADMIN', 'TEAM" + i + "')" : RULES.get(i % RULES.size());
			source.append(first ? "@RestController class Controller" + i / PER_CONTROLLER + " {\n" : "")
				.append((annotation != null) ? "@" + annotation.getName() + "(\"" + rule + "\") " : "")
				.append("@GetMapping(\"/generated/" + i + "\") String handler" + i + "() { return \"ok\"; }\n")
				.append(((i + 1) % PER_CONTROLLER == 0) ? "}\n" : "");
		}
		Path file = Files.writeString(directory.resolve("Controllers.java"), source);
		int status = ToolProvider.getSystemJavaCompiler()
			.run(null, null, null, "-proc:none", "-d", directory.toString(), file.toString());
		Assert.state(status == 0, "The generated controllers did not compile");
		return directory;
	}

	static List<Class<?>> load(int handlers, ClassLoader loader) {
		return IntStream.range(0, handlers / PER_CONTROLLER)
			.<Class<?>>mapToObj((i) -> ClassUtils.resolveClassName("generated.Controller" + i, loader))
			.toList();
	}

}
