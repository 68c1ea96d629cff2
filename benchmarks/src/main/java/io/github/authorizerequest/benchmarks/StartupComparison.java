package io.github.authorizerequest.benchmarks;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.Assert;

/**
 * Starts fresh JVMs in turn: with rules and the starter, and with neither. JMH cannot do
 * this, because its forks share one class path.
 */
final class StartupComparison {

	private static final int PAIRS = 15;

	private StartupComparison() {
	}

	static void run() throws Exception {
		System.out.println("handlers   without, ms   with, ms   median difference in a pair");
		for (int handlers : new int[] { 1_000, 5_000, 10_000 }) {
			String plain = classPath(handlers, false);
			String annotated = classPath(handlers, true);
			double[] without = new double[PAIRS];
			double[] with = new double[PAIRS];
			for (int i = 0; i < PAIRS; i++) {
				without[i] = time(plain, handlers);
				with[i] = time(annotated, handlers);
			}
			double[] added = IntStream.range(0, PAIRS).mapToDouble((i) -> with[i] - without[i]).sorted().toArray();
			System.out.printf(Locale.ROOT, "%8d %13.0f %10.0f %+8.0f ms (%+.1f%%; quartiles %+.0f to %+.0f ms)%n",
					handlers, median(without), median(with), median(added), 100 * median(added) / median(without),
					added[PAIRS / 4], added[PAIRS * 3 / 4]);
		}
	}

	private static String classPath(int handlers, boolean starter) throws IOException {
		Stream<String> entries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
			.filter((entry) -> !entry.matches(".*(jmh-core|micrometer-core|spring-test).*"))
			.filter((entry) -> starter
					|| !entry.matches(".*(authorize-request-(autoconfigure|starter)|spring-security-access).*"));
		return Stream.concat(Stream.of(Controllers.compile(handlers, starter).toString()), entries)
			.collect(Collectors.joining(File.pathSeparator));
	}

	private static double time(String classPath, int handlers) throws Exception {
		Process process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp",
				classPath, Started.class.getName(), String.valueOf(handlers))
			.redirectError(ProcessBuilder.Redirect.INHERIT)
			.start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		Assert.state(process.waitFor() == 0, output);
		return Double.parseDouble(output);
	}

	private static double median(double[] values) {
		return Arrays.stream(values).sorted().toArray()[values.length / 2];
	}

	/**
	 * Prints the milliseconds from the start of its JVM until it is ready.
	 */
	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	static class Started {

		public static void main(String[] args) {
			ConfigurableApplicationContext context = new SpringApplicationBuilder(Started.class)
				.sources(Controllers.load(Integer.parseInt(args[0]), Started.class.getClassLoader())
					.toArray(Class<?>[]::new))
				.bannerMode(Banner.Mode.OFF)
				.properties("server.address=127.0.0.1", "server.port=0", "logging.level.root=error")
				.run();
			System.out.println(ManagementFactory.getRuntimeMXBean().getUptime());
			context.close();
		}

	}

}
