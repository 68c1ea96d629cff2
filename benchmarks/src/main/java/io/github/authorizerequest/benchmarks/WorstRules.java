package io.github.authorizerequest.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;

import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Times the map and the page for rules that are as long or as deep as a rule may be.
 */
final class WorstRules {

	private static final int LONGEST = 9_950;

	private static final int DEEPEST = 94;

	private WorstRules() {
	}

	static void run() throws IOException {
		Map<String, String> rules = new LinkedHashMap<>();
		rules.put("one role, to warm up", "hasRole('A')");
		rules.put("nested beans",
				grow(DEEPEST, (rule, i) -> "(" + rule + ((i % 2 == 0) ? " or " : " and ") + "@g.is(" + i + "))"));
		rules.put("nested roles",
				grow(DEEPEST, (rule, i) -> "(" + rule + ((i % 2 == 0) ? " or " : " and ") + "hasRole('R" + i + "'))"));
		rules.put("groups of roles",
				grow(LONGEST, (rule, i) -> rule + " or (hasRole('A" + i + "') and hasRole('B" + i + "'))"));
		rules.put("groups with beans",
				grow(LONGEST, (rule, i) -> rule + " and (hasRole('" + i + "') or @g.is(" + i + "))"));
		rules.put("negated roles", grow(LONGEST, (rule, i) -> rule + " and !hasRole('" + i + "')"));
		rules.put("flat beans", grow(LONGEST, (rule, i) -> rule + " or @g.is(" + i + ")"));
		Path page = Files.createDirectories(Path.of("target")).resolve("worst.html");
		System.out.println("rule                   characters   map, ms   page with its map and review, ms");
		rules.forEach((name, rule) -> {
			try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Guarded.class, Grants.class)
				.bannerMode(Banner.Mode.OFF)
				.properties(Map.of("server.address", "127.0.0.1", "server.port", 0, "logging.level.root", "error",
						"rule", rule))
				.run()) {
				AuthorizeRequestRules access = context.getBean(AuthorizeRequestRules.class);
				long start = System.nanoTime();
				access.accessMap();
				long mapped = System.nanoTime();
				access.writePage(page);
				System.out.printf(Locale.ROOT, "%-22s %10d %9.0f %9.0f%n", name, rule.length(), (mapped - start) / 1e6,
						(System.nanoTime() - mapped) / 1e6);
			}
		});
	}

	private static String grow(int steps, BiFunction<String, Integer, String> step) {
		String rule = "hasRole('A')";
		for (int i = 0; i < steps && step.apply(rule, i).length() < LONGEST; i++) {
			rule = step.apply(rule, i);
		}
		return rule;
	}

	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@RestController
	static class Guarded {

		@AuthorizeRequest("${rule}")
		@GetMapping("/guarded")
		String guarded() {
			return "ok";
		}

	}

	/**
	 * The bean that the rules call.
	 */
	@Component("g")
	public static class Grants {

		public boolean is(int number) {
			return number == 1;
		}

	}

}
