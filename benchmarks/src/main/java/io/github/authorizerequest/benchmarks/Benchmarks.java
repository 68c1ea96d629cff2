package io.github.authorizerequest.benchmarks;

import java.util.Arrays;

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
		boolean startupOnly = args.length > 0 && args[0].equals("startup");
		boolean mapOnly = args.length > 0 && args[0].equals("map");
		if (!startupOnly && !mapOnly) {
			new Runner(new OptionsBuilder().parent(new CommandLineOptions(args))
				.addProfiler("gc")
				.shouldFailOnError(true)
				.build()).run();
		}
		if (startupOnly || args.length == 0) {
			StartupComparison.run(startupOnly ? Arrays.copyOfRange(args, 1, args.length) : args);
		}
		if (mapOnly || args.length == 0) {
			MapComparison.main(mapOnly ? Arrays.copyOfRange(args, 1, args.length) : args);
		}
	}

}
