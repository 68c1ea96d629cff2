package io.github.authorizerequest.internal.map;

/**
 * Another request that reaches a route's handler, and may meet other URL rules.
 */
public enum Detour {

	/** MVC runs a handler for GET to answer HEAD. */
	HEAD("HEAD"),

	/** A view controller forwards to another path. */
	FORWARD("forwarded"),

	/** MVC matches the path in any letter case. */
	ANY_CASE("in another letter case"),

	/** A filter trims a trailing slash after the URL rules have seen it. */
	TRAILING_SLASH("with a trailing slash");

	private final String label;

	Detour(String label) {
		this.label = label;
	}

	/**
	 * Snapshots hold this text.
	 */
	@Override
	public String toString() {
		return this.label;
	}

	/**
	 * Words to follow "a request".
	 */
	public String describe() {
		return (this == HEAD) ? "with HEAD" : this.label;
	}

}
