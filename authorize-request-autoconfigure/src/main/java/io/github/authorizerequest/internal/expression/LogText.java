package io.github.authorizerequest.internal.expression;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.log.LogFormatUtils;

/**
 * Keeps text that a caller may control from forging lines in a log.
 */
public final class LogText {

	private LogText() {
	}

	public static String of(Object value) {
		return LogFormatUtils.formatValue(value.toString(), -1, true).replaceFirst("(?s)^\"(.*)\"$", "$1");
	}

	/**
	 * Keeps where the root cause was thrown, and its message as one line.
	 */
	static Throwable trace(Throwable thrown) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
		Throwable copy = new Throwable(of(cause));
		copy.setStackTrace(cause.getStackTrace());
		return copy;
	}

}
