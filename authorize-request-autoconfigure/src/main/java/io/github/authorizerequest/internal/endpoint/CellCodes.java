package io.github.authorizerequest.internal.endpoint;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Verdict;

/**
 * Gives each kind of cell a letter, so that a page grows with its routes, and not with
 * routes times callers.
 */
final class CellCodes {

	private static final String LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

	private final Map<Cell, Character> codes = new LinkedHashMap<>();

	/**
	 * Writes a row's cells. A letter is followed by a count if it repeats.
	 */
	String encode(List<Cell> cells) {
		StringBuilder text = new StringBuilder();
		int start = 0;
		for (int end = 1; end <= cells.size(); end++) {
			if (end == cells.size() || !cells.get(end).equals(cells.get(start))) {
				text.append(this.codes.computeIfAbsent(cells.get(start), (cell) -> LETTERS.charAt(this.codes.size())))
					.append((end - start > 1) ? end - start : "");
				start = end;
			}
		}
		return text.toString();
	}

	/**
	 * One cell for each letter that is in use, for the script to copy.
	 */
	String html() {
		StringBuilder html = new StringBuilder("<template id=\"cells\">");
		this.codes.forEach((cell, code) -> html.append("<tr data-code=\"" + code + "\">" + cell.html("") + "</tr>"));
		return html + "</template>\n";
	}

	/**
	 * One caller's answer, with the layers that deny or cannot tell.
	 */
	record Cell(Access access, boolean needsMore) {

		String html(String caller) {
			String start = "<td data-caller=\"" + Html.escape(caller) + "\" class=\"";
			Verdict verdict = this.access.verdict();
			if (verdict == Verdict.ALLOWED) {
				return start + "allowed\">&#10003; allowed</td>";
			}
			String layers = (((this.access.urlRules() == verdict) ? ", URL rules" : "")
					+ ((this.access.handlerRule() == verdict) ? ", handler's rule" : "")
					+ ((this.access.methodSecurity() == verdict) ? ", method security" : ""))
				.substring(2);
			String answer = (verdict == Verdict.DENIED) ? "denied\">&#10005; denied " : "depends\">? depends ";
			return start + (this.needsMore ? "more\">+ needs more " : answer) + Html.element("small", layers) + "</td>";
		}

	}

}
