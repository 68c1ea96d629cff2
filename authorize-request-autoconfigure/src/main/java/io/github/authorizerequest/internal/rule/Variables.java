package io.github.authorizerequest.internal.rule;

import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * The values of a rule's variables in one request.
 */
@FunctionalInterface
public interface Variables {

	/** Knows no variable. */
	Variables NONE = (name) -> {
		throw new UnknownVariableException(name);
	};

	/**
	 * Returns the value, or throws one of the exceptions declared here.
	 */
	@Nullable Object value(String name);

	static Variables of(Map<String, String> values) {
		return (name) -> values.containsKey(name) ? values.get(name) : NONE.value(name);
	}

	/**
	 * The name means nothing in this request, and must not be taken for null.
	 */
	final class UnknownVariableException extends RuntimeException {

		private static final long serialVersionUID = 1L;

		UnknownVariableException(String name) {
			super("This request has no variable #" + name);
		}

	}

	/**
	 * The request holds no usable value. The cause is what the handler would have met.
	 */
	final class BadValueException extends RuntimeException {

		private static final long serialVersionUID = 1L;

		private final Exception reason;

		public BadValueException(Exception reason) {
			super(reason);
			this.reason = reason;
		}

		public Exception reason() {
			return this.reason;
		}

	}

}
