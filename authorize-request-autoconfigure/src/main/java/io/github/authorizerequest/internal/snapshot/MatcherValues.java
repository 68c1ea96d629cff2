package io.github.authorizerequest.internal.snapshot;

import java.util.regex.Pattern;

/**
 * Keeps the values that header and parameter matchers expect out of texts, since one may
 * be an API key.
 */
public final class MatcherValues {

	/** Stands where a value would. */
	public static final String HIDDEN = "<a value>";

	private static final String QUOTED = "(?:'(?:[^']|'')*+'|\"[^\"]*+\")";

	private static final Pattern VALUE = Pattern
		.compile("((?:\\bheader [^\\s=']+=|\\bparameter [^\\s=']+=(?!'\\{[^'{}]*}')|\\bhasHeader\\s*\\(\\s*" + QUOTED
				+ "\\s*,\\s*))" + QUOTED);

	private MatcherValues() {
	}

	/**
	 * Hides the values in a matcher's expression, or in a text from a file of format 3 or
	 * older.
	 */
	public static String hide(String text) {
		return VALUE.matcher(text).replaceAll("$1" + HIDDEN);
	}

}
