package io.github.authorizerequest.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.concurrent.TimeUnit;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

import org.springframework.context.ConfigurableApplicationContext;

/**
 * Whole requests to Tomcat over loopback, from one connection in the same JVM.
 */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 8, time = 5)
@Measurement(iterations = 5, time = 2)
@SuppressWarnings("NullAway.Init")
public class RequestBenchmark extends Measured {

	@Param({ "/none", "/ours/role", "/pre/role" })
	public String path;

	private ConfigurableApplicationContext context;

	private URL url;

	@Setup
	public void start() throws Exception {
		this.context = Application.start(List.of());
		this.url = URI
			.create("http://127.0.0.1:" + this.context.getEnvironment().getProperty("local.server.port") + this.path)
			.toURL();
	}

	@TearDown
	public void stop() {
		this.context.close();
	}

	@Benchmark
	public byte[] request() throws IOException {
		try (InputStream body = this.url.openStream()) {
			return body.readAllBytes();
		}
	}

}
