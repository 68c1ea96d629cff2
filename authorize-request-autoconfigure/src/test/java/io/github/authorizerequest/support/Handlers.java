package io.github.authorizerequest.support;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts handler runs, so that a denial can be shown to have stopped one.
 */
public final class Handlers {

	private static final AtomicInteger RUNS = new AtomicInteger();

	private Handlers() {
	}

	public static String ran() {
		return ran("ok");
	}

	public static String ran(Object body) {
		RUNS.incrementAndGet();
		return String.valueOf(body);
	}

	public static int runs() {
		return RUNS.get();
	}

}
