package io.github.authorizerequest.benchmarks;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.util.Assert;

/**
 * Starts fresh JVMs of each {@link Setup} in turn, and compares the CPU time of their
 * main threads. JMH cannot do this, because its forks share one class path.
 */
final class StartupComparison {

	private StartupComparison() {
	}

	/**
	 * Takes the number of rounds and then the numbers of handlers, which are otherwise
	 * 15, 1,000 and 10,000.
	 */
	static void run(String... args) throws Exception {
		int[] numbers = Stream.of(args).mapToInt(Integer::parseInt).toArray();
		int rounds = (numbers.length > 0) ? numbers[0] : 15;
		for (int handlers : (numbers.length > 1) ? Arrays.copyOfRange(numbers, 1, numbers.length)
				: new int[] { 1_000, 10_000 }) {
			compare(handlers, rounds);
		}
	}

	private static void compare(int handlers, int rounds) throws Exception {
		Map<Setup, String> classPaths = new EnumMap<>(Setup.class);
		Map<Setup, double[]> times = new EnumMap<>(Setup.class);
		for (Setup setup : Setup.values()) {
			classPaths.put(setup, classPath(handlers, setup));
			times.put(setup, new double[rounds]);
		}
		for (int round = 0; round < rounds; round++) {
			for (Setup setup : Setup.values()) {
				Objects.requireNonNull(times.get(setup))[round] = time(Objects.requireNonNull(classPaths.get(setup)),
						handlers, setup);
			}
		}
		double[] bare = Objects.requireNonNull(times.remove(Setup.BARE));
		double base = Arrays.stream(bare).sorted().toArray()[rounds / 2];
		System.out.printf(Locale.ROOT, "%d handlers: %.0f ms of CPU without the starter or method security%n", handlers,
				base);
		times.forEach((setup, own) -> {
			double[] added = IntStream.range(0, rounds).mapToDouble((i) -> own[i] - bare[i]).sorted().toArray();
			System.out.printf(Locale.ROOT, "%15s %+6.0f ms (%+.1f%%; quartiles %+.0f to %+.0f ms)%n", setup,
					added[rounds / 2], 100 * added[rounds / 2] / base, added[rounds / 4], added[rounds * 3 / 4]);
		});
	}

	private static String classPath(int handlers, Setup setup) throws IOException {
		boolean starter = setup == Setup.NO_RULES || setup == Setup.RULES;
		Stream<String> entries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
			.filter((entry) -> !entry.matches(".*(jmh-core|micrometer-core|spring-test).*"))
			.filter((entry) -> starter
					|| !entry.matches(".*(authorize-request-(autoconfigure|starter)|spring-security-access).*"));
		Class<?> annotation = switch (setup) {
			case RULES -> AuthorizeRequest.class;
			case PRE_AUTHORIZE -> PreAuthorize.class;
			default -> null;
		};
		return Stream.concat(Stream.of(Controllers.compile(handlers, annotation).toString()), entries)
			.collect(Collectors.joining(File.pathSeparator));
	}

	private static double time(String classPath, int handlers, Setup setup) throws Exception {
		Process process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp",
				classPath, Started.class.getName(), String.valueOf(handlers),
				String.valueOf(setup == Setup.PRE_AUTHORIZE))
			.redirectError(ProcessBuilder.Redirect.INHERIT)
			.start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		Assert.state(process.waitFor() == 0, output);
		return Double.parseDouble(output);
	}

	private enum Setup {

		/** Neither the starter nor method security. */
		BARE,

		/** The starter, and no rule. */
		NO_RULES,

		/** The starter, and a rule on each handler. */
		RULES,

		/** No starter, and the same rules as {@code @PreAuthorize}. */
		PRE_AUTHORIZE

	}

	@EnableMethodSecurity
	static class WithMethodSecurity {

	}

	/**
	 * Prints the milliseconds of CPU time that its main thread has used when it is ready.
	 */
	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	static class Started {

		public static void main(String[] args) {
			ConfigurableApplicationContext context = new SpringApplicationBuilder(Started.class)
				.sources(Controllers.load(Integer.parseInt(args[0]), Started.class.getClassLoader())
					.toArray(Class<?>[]::new))
				.sources(Boolean.parseBoolean(args[1]) ? new Class<?>[] { WithMethodSecurity.class } : new Class<?>[0])
				.bannerMode(Banner.Mode.OFF)
				.properties("server.address=127.0.0.1", "server.port=0", "logging.level.root=error")
				.run();
			System.out.println(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6);
			context.close();
		}

	}

}
