package io.github.authorizerequest.benchmarks;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequest;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;

/**
 * A check in a small and in a large application.
 */
@SuppressWarnings("NullAway.Init")
public class ScaleBenchmark extends Measured {

	@Param({ "100", "10000" })
	public int handlers;

	private ConfigurableApplicationContext context;

	private Check check;

	@Setup
	public void start() throws Exception {
		Path classes = Controllers.compile(this.handlers, AuthorizeRequest.class);
		ClassLoader loader = new URLClassLoader(new URL[] { classes.toUri().toURL() }, getClass().getClassLoader());
		Thread.currentThread().setContextClassLoader(loader);
		this.context = Application
			.start(Stream.concat(Controllers.load(this.handlers, loader).stream(), Stream.of(Check.NoCall.class))
				.toList());
		Check.logIn(3);

		for (int i = 0; i < this.handlers; i++) {
			this.check = Check.of(this.context, "/generated/" + i);
			Assert.state(this.check.run(), "Each rule must grant");

		}

	}

	@TearDown
	public void stop() {
		this.context.close();
	}

	@Benchmark
	public boolean oneHandler() throws Exception {
		return this.check.run();
	}

}
