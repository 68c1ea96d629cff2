package io.github.authorizerequest.benchmarks;

import java.util.List;

import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Runs the JMH benchmarks with the allocation profiler, then the start-up comparison.
 */
public final class Benchmarks {

	private Benchmarks() {
	}

	public static void main(String[] args) throws Exception {
		boolean startupOnly = List.of(args).equals(List.of("startup"));
		if (!startupOnly) {
			new Runner(new OptionsBuilder().parent(new CommandLineOptions(args))
				.addProfiler("gc")
				.shouldFailOnError(true)
				.build()).run();
		}
		if (startupOnly || args.length == 0) {
			StartupComparison.run();
		}
	}

}
