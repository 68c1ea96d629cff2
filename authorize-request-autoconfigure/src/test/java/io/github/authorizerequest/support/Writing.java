package io.github.authorizerequest.support;

/**
 * Runs a check as {@code -Daccess.snapshot.write=true} would.
 */
public final class Writing {

	private Writing() {
	}

	public static void on(Runnable check) {
		System.setProperty("access.snapshot.write", "true");
		try {
			check.run();
		}
		finally {
			System.clearProperty("access.snapshot.write");
		}
	}

}
