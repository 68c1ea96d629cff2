package io.github.authorizerequest.internal.language;

/**
 * Stops start-up. The message says what is wrong, and the action says what to do.
 */
public class StartupFailure extends IllegalStateException {

	private static final long serialVersionUID = 1L;

	private final String action;

	public StartupFailure(String message, String action) {
		super(message);
		this.action = action;
	}

	public String action() {
		return this.action;
	}

}
