package io.github.authorizerequest.internal.endpoint;

import java.nio.charset.StandardCharsets;

import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;
import org.springframework.web.util.HtmlUtils;

/**
 * Small pieces of markup. Each text that these methods take is escaped.
 */
final class Html {

	private Html() {
	}

	static String escape(String text) {
		return HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name());
	}

	/**
	 * Gives nothing for a missing or empty text.
	 */
	static String element(String tag, @Nullable String text) {
		return StringUtils.hasLength(text) ? "<" + tag + ">" + escape(text) + "</" + tag + "> " : "";
	}

	static String element(String tag, String style, String text) {
		return "<" + tag + " class=\"" + style + "\">" + escape(text) + "</" + tag + "> ";
	}

	static String option(String value, String label) {
		return "<option value=\"" + escape(value) + "\">" + escape(label) + "</option>";
	}

	static String count(int number, String noun) {
		return number + " " + noun + ((number == 1) ? "" : "s");
	}

}
