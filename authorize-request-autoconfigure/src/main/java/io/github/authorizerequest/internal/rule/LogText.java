package io.github.authorizerequest.internal.rule;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.log.LogFormatUtils;
import org.springframework.expression.ExpressionException;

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
	 * Keeps the root cause's message as one line, and its frames as far as the rule that
	 * made the call. The evaluator's own errors say all in their message.
	 */
	public static @Nullable Throwable trace(Throwable thrown) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
		if (cause instanceof ExpressionException) {
			return null;
		}
		Throwable copy = new Throwable(of(cause));
		copy.setStackTrace(Arrays.stream(cause.getStackTrace())
			.takeWhile((frame) -> !frame.getClassName().equals(Node.Leaf.class.getName()))
			.toArray(StackTraceElement[]::new));
		return copy;
	}

}
