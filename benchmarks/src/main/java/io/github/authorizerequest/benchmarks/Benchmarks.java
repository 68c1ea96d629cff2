package io.github.authorizerequest.benchmarks;

import java.util.Arrays;
import java.util.List;

import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Runs the JMH benchmarks with the allocation profiler, then the comparisons that start
 * fresh JVMs.
 */
public final class Benchmarks {

	private Benchmarks() {
	}

	public static void main(String[] args) throws Exception {
		String only = (args.length > 0) ? args[0] : "";
		String[] rest = Arrays.copyOfRange(args, Math.min(1, args.length), args.length);
		switch (only) {
			case "startup" -> StartupComparison.run(rest);
			case "map" -> MapComparison.main(rest);
			case "sweep" -> SweepComparison.run();
			case "worst" -> WorstRules.run();
			default -> new Runner(new OptionsBuilder().parent(new CommandLineOptions(args))
				.addProfiler("gc")
				.shouldFailOnError(true)
				.build()).run();
		}
		if (args.length == 0) {
			for (String comparison : List.of("startup", "map", "sweep", "worst")) {
				main(new String[] { comparison });
			}
		}
	}

}
