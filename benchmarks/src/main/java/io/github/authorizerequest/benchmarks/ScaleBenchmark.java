package io.github.authorizerequest.benchmarks;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;

/**
 * A check in a small and a large application, on one handler and on all in random order.
 */
@SuppressWarnings("NullAway.Init")
public class ScaleBenchmark extends Measured {

	@Param({ "100", "10000" })
	public int handlers;

	private ConfigurableApplicationContext context;

	private Check check;

	private Object[] all;

	private int next;

	@Setup
	public void start() throws Exception {
		Path classes = Controllers.compile(this.handlers, true);
		ClassLoader loader = new URLClassLoader(new URL[] { classes.toUri().toURL() }, getClass().getClassLoader());
		Thread.currentThread().setContextClassLoader(loader);
		this.context = Application.start(Controllers.load(this.handlers, loader));
		Check.logIn(3);
		List<Object> found = new ArrayList<>();
		for (int i = 0; i < this.handlers; i++) {
			this.check = Check.of(this.context, "/generated/" + i);
			Assert.state(this.check.run(), "Each rule must grant");
			found.add(this.check.handler());
		}
		Collections.shuffle(found, new Random(1));
		this.all = found.toArray();
	}

	@TearDown
	public void stop() {
		this.context.close();
	}

	@Benchmark
	public boolean oneHandler() throws Exception {
		return this.check.run();
	}

	@Benchmark
	public boolean allHandlers() throws Exception {
		this.next = (this.next + 1 == this.all.length) ? 0 : this.next + 1;
		return this.check.interceptor().preHandle(this.check.request(), this.check.response(), this.all[this.next]);
	}

}
