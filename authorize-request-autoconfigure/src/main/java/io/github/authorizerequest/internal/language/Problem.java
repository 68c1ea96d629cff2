package io.github.authorizerequest.internal.language;

import io.github.authorizerequest.internal.rule.LogText;

/**
 * A reason why a rule cannot be enforced.
 *
 * @param subject what carries the rule
 * @param rule the text, which may be empty
 * @param start where the mistake begins in the text
 * @param end where it ends; if that is not after the start, no place is marked
 * @param message what is wrong, and what to do
 */
public record Problem(String subject, String rule, int start, int end, String message) {

	private static final int SHOWN_EITHER_SIDE = 100;

	public Problem(String subject, String rule, String message) {
		this(subject, rule, 0, 0, message);
	}

	/**
	 * The part of the rule that is at fault.
	 */
	public String marked() {
		return this.rule.substring(this.start, Math.min(this.end, this.rule.length()));
	}

	String describe() {
		int from = Math.max(0, this.start - SHOWN_EITHER_SIDE);
		int to = Math.min(this.rule.length(), this.start + SHOWN_EITHER_SIDE);
		String lead = (from > 0) ? "..." : "";
		String shown = lead + this.rule.substring(from, to).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ")
				+ ((to < this.rule.length()) ? "..." : "");
		String mark = (this.end > this.start) ? " ".repeat(lead.length() + this.start - from)
				+ "^".repeat(Math.min(this.end - this.start, SHOWN_EITHER_SIDE)) + " " : "";
		return (shown.isBlank() ? "" : "    " + shown + "\n") + "    " + mark + LogText.of(this.message);
	}

}
