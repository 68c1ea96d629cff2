package io.github.authorizerequest.internal.endpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.HtmlUtils;

/**
 * Writes the access map as one page that loads nothing else. A few callers get a column
 * each, and more are put in words.
 */
final class AccessPage {

	private static final int MOST_COLUMNS = 10;

	private static final Pattern SLOT = Pattern.compile("<!-- (\\w+) -->");

	private static final String CODES = "abcdefghijklmnopqrstuvwxyzA";

	private final AccessMap map;

	private final boolean inWords;

	private final Map<Access, Character> codes = new HashMap<>();

	// One cell for each code, for the script to copy.
	private final StringBuilder codedCells = new StringBuilder();

	private AccessPage(AccessMap map) {
		this.map = map;
		this.inWords = map.callers().size() > MOST_COLUMNS;
	}

	static String render(AccessMap map) {
		return new AccessPage(map).render();
	}

	private String render() {
		List<Route> own = new ArrayList<>();
		List<Route> framework = new ArrayList<>();
		this.map.routes().forEach((route) -> (isFrameworks(route) ? framework : own).add(route));
		String tables = table(own)
				+ (framework.isEmpty() ? "" : "<details><summary>Routes of the framework and of exempt packages ("
						+ framework.size() + ")</summary>\n" + table(framework) + "</details>\n");
		Map<String, String> slots = Map.of("tables", tables, "cells", this.codedCells.toString(), "callers",
				eachCaller("<option>", "</option>"));
		return SLOT.matcher(template())
			.replaceAll((slot) -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
	}

	// Spring Data REST's handlers are a framework's, but they serve the application's
	// data.
	private static boolean isFrameworks(Route route) {
		return route.kind() != Kind.DATA_REST && route.exempt() && !isGuarded(route);
	}

	private static boolean isGuarded(Route route) {
		return route.rule() != null || route.methodSecurity() != null;
	}

	private String table(List<Route> routes) {
		String who = this.inWords ? "<th scope=\"col\">Who can reach it</th>"
				: eachCaller("<th scope=\"col\">", "</th>");
		return "<table" + (this.inWords ? " class=\"words\"" : "")
				+ ">\n<thead><tr><th scope=\"col\">Route</th><th scope=\"col\">Rule</th>" + who
				+ "</tr></thead>\n<tbody>\n" + routes.stream().map(this::row).collect(Collectors.joining())
				+ "</tbody>\n</table>\n";
	}

	private String eachCaller(String before, String after) {
		return this.map.callers()
			.stream()
			.map((caller) -> before + escape(caller) + after)
			.collect(Collectors.joining());
	}

	private String row(Route route) {
		List<Access> cells = this.map.callers().stream().map(route.access()::get).toList();
		return "<tr data-cells=\"" + encode(cells) + "\"" + (isGuarded(route) ? "" : " data-no-rule")
				+ (lacksRule(route) ? " class=\"open\"" : "") + "><th scope=\"row\"><code><b>" + escape(route.verb())
				+ "</b> " + escape(route.path()) + "</code>" + small(kind(route.kind()) + route.handler())
				+ small(route.conditions()) + "</th><td>" + rules(route) + "</td>"
				+ (this.inWords ? words(route) : cells.stream().map(AccessPage::cell).collect(Collectors.joining()))
				+ "</tr>\n";
	}

	private static boolean lacksRule(Route route) {
		return route.kind() == Kind.CONTROLLER && !route.exempt() && !isGuarded(route);
	}

	// The handlers of the other kinds have names that tell.
	private static String kind(Kind kind) {
		return switch (kind) {
			case DATA_REST -> "Spring Data REST: ";
			case FUNCTION -> "functional route: ";
			default -> "";
		};
	}

	private static String rules(Route route) {
		String declaredAt = route.declaredAt();
		String rules = code(route.rule())
				+ ((declaredAt == null || declaredAt.equals(route.handler())) ? "" : small("from " + declaredAt))
				+ code(route.methodSecurity());
		if (!isGuarded(route)) {
			rules = lacksRule(route) ? "<strong>&#9888; no rule</strong>" : "<span class=\"quiet\">"
					+ ((route.kind() == Kind.CONTROLLER) ? "no rule (exempt)" : "URL rules only") + "</span>";
		}
		String note = route.note();
		return rules + ((route.urlRule() != null) ? small("URL rules: " + route.urlRule()) : "")
				+ ((note != null) ? " <small class=\"note\">" + escape(note) + "</small>" : "");
	}

	/**
	 * Gives each kind of cell a letter, followed by a count if it repeats. The page then
	 * grows with the routes, and not with routes times callers.
	 */
	private String encode(List<Access> cells) {
		StringBuilder text = new StringBuilder();
		int start = 0;
		for (int end = 1; end <= cells.size(); end++) {
			if (end == cells.size() || !cells.get(end).equals(cells.get(start))) {
				text.append(this.codes.computeIfAbsent(cells.get(start), this::newCode))
					.append((end - start > 1) ? end - start : "");
				start = end;
			}
		}
		return text.toString();
	}

	private char newCode(Access access) {
		char code = CODES.charAt(this.codes.size());
		this.codedCells.append("<tr data-code=\"").append(code).append("\">").append(cell(access)).append("</tr>");
		return code;
	}

	private static String cell(Access access) {
		Verdict verdict = access.verdict();
		return "<td class=\"" + verdict + "\">" + sign(verdict) + " " + verdict
				+ small(String.join(", ", AccessWords.layers(access))) + "</td>";
	}

	private static String words(Route route) {
		AccessWords words = new AccessWords(route.access());
		String allowed = words.callers(Verdict.ALLOWED);
		String depends = words.callers(Verdict.DEPENDS);
		String who = line(Verdict.ALLOWED, "", allowed) + line(Verdict.DEPENDS, "depends for ", depends);
		return "<td>" + (who.isEmpty() ? line(Verdict.DENIED, "", "nobody with a single role or authority") : who)
				+ small(words.denials()) + "</td>";
	}

	private static String line(Verdict verdict, String lead, String callers) {
		return callers.isEmpty() ? ""
				: "<p class=\"" + verdict + "\">" + sign(verdict) + " " + lead + escape(callers) + "</p>";
	}

	private static String sign(Verdict verdict) {
		return switch (verdict) {
			case ALLOWED -> "&#10003;";
			case DENIED -> "&#10005;";
			case DEPENDS -> "?";
		};
	}

	private static String code(@Nullable String text) {
		return (text != null) ? "<code>" + escape(text) + "</code> " : "";
	}

	private static String small(String text) {
		return text.isEmpty() ? "" : " <small>" + escape(text) + "</small>";
	}

	private static String escape(String text) {
		return HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name());
	}

	private static String template() {
		try {
			return new ClassPathResource("access-page.html", AccessPage.class)
				.getContentAsString(StandardCharsets.UTF_8);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
