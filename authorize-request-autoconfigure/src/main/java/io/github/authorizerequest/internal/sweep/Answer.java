package io.github.authorizerequest.internal.sweep;

import io.github.authorizerequest.internal.rule.LogText;

/**
 * What one caller got. It holds nothing of a body.
 *
 * @param status the status, or 0 if there was none
 * @param remark what else tells this answer from another, or an empty string
 * @param detail where a redirect leads, without the ids in it, or an exception's message.
 * No file holds it.
 */
record Answer(int status, String remark, String detail) {

	static final String REFUSED = "refused";

	static final String LOGIN = "login";

	static Answer none(String why) {
		return new Answer(0, why, "");
	}

	/**
	 * Reads what {@link #toString()} wrote.
	 */
	static Answer parse(String text) {
		return text.matches("\\d{3}( .*)?")
				? new Answer(Integer.parseInt(text.substring(0, 3)), text.substring(3).strip(), "") : none(text);
	}

	boolean isRedirect() {
		return this.status / 100 == 3;
	}

	/**
	 * Where a redirect leads, without its query.
	 */
	String path() {
		return this.detail.replaceFirst("[?#].*", "");
	}

	/**
	 * Ranks how sure it is that the caller got in.
	 */
	int openness() {
		return worked() ? (isRedirect() ? 1 : 2) : 0;
	}

	boolean worked() {
		return this.remark.isEmpty() && (this.status / 100 == 2 || isRedirect());
	}

	boolean isRefusal() {
		return this.status == 401 || this.status == 403 || this.status == 404
				|| (this.status != 0 && !this.remark.isEmpty());
	}

	/**
	 * The answer for a finding's message.
	 */
	String describe() {
		return this + (this.detail.isEmpty() ? ""
				: (isRedirect() ? " to " + path() : " (" + LogText.of(this.detail) + ")"));
	}

	@Override
	public String toString() {
		return (((this.status != 0) ? this.status + " " : "") + this.remark).strip();
	}

}
