package io.github.authorizerequest.internal.language;

import java.util.Optional;

import org.jspecify.annotations.Nullable;

/**
 * One side of a comparison.
 *
 * @param text how the rule writes it
 * @param type its type, never primitive, and {@code Object} if it is unknown
 * @param item likewise the type of what it holds
 * @param fallback its default, to which the types do not apply
 */
record Side(String text, Class<?> type, Class<?> item, @Nullable Fallback fallback) {

	private static final String OR_NULL = ".orElse(null)";

	Side(String text, Class<?> type) {
		this(text, type, Object.class, null);
	}

	boolean isNumber() {
		return Number.class.isAssignableFrom(this.type);
	}

	Side unwrapped() {
		return (this.type == Optional.class) ? new Side(this.text + OR_NULL, this.item) : this;
	}

	/**
	 * This value with a default, the whole written as given.
	 */
	Side or(Side fallback, String whole) {
		Side value = unwrapped();
		// Two defaults in a row are more than is followed here.
		return (this.fallback != null) ? new Side(whole, Object.class)
				: new Side(whole, value.type, value.item, new Fallback(value.text, fallback));
	}

	boolean fallbackMayEqual(Side other) {
		if (this.fallback == null) {
			return false;
		}
		Side value = this.fallback.value;
		if (value.isQuoted() && other.isQuoted()) {
			return value.text.equals(other.text);
		}
		return value.fallback != null || other.fallback != null
				|| Equality.ofOperator(value.type, other.type) != Equality.NEVER;
	}

	boolean isQuoted() {
		return this.text.matches("'[^']*'");
	}

	boolean fallsBackToAString() {
		return this.fallback != null && this.fallback.value.type == String.class;
	}

	String asString() {
		String call = this.type.isEnum() ? ".name()" : ".toString()";
		if (this.fallback != null && fallsBackToAString()) {
			return "(" + this.fallback.after + "?" + call + " ?: " + this.fallback.value.text + ")";
		}
		return this.text + (this.text.endsWith(OR_NULL) ? "?" : "") + call;
	}

	/**
	 * What {@code ?:} or {@code orElse} gives for a missing value.
	 *
	 * @param after how to write the side without it
	 * @param value the default
	 */
	record Fallback(String after, Side value) {

	}

}
