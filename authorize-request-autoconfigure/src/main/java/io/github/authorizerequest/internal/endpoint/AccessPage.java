package io.github.authorizerequest.internal.endpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.map.AccessMapper.Model;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.HtmlUtils;

/**
 * Writes the access map as one page that loads nothing else. Each route says in words
 * what it needs, and a few callers get a column each.
 */
final class AccessPage {

	private static final int MOST_COLUMNS = 10;

	private static final Pattern SLOT = Pattern.compile("<!-- (\\w+) -->");

	private static final String CODES = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

	private final Model map;

	private final boolean hasColumns;

	private final Map<Cell, Character> codes = new LinkedHashMap<>();

	private AccessPage(Model map) {
		this.map = map;
		this.hasColumns = map.callers().size() <= MOST_COLUMNS;
	}

	static String render(Model map) {
		return new AccessPage(map).render();
	}

	private String render() {
		List<MappedRoute> own = new ArrayList<>();
		List<MappedRoute> framework = new ArrayList<>();
		this.map.routes().forEach((each) -> (isFrameworks(each.route()) ? framework : own).add(each));
		String tables = table(own)
				+ (framework.isEmpty() ? "" : "<details><summary>Routes of the framework and of exempt packages ("
						+ framework.size() + ")</summary>\n" + table(framework) + "</details>\n");
		// One cell for each code, for the script to copy.
		StringBuilder cells = new StringBuilder();
		this.codes.forEach((cell, code) -> cells.append("<tr data-code=\"" + code + "\">" + cell.html() + "</tr>"));
		Map<String, String> slots = Map.of("tables", tables, "cells", cells.toString(), "callers",
				eachCaller("<option>", "</option>"), "columns",
				this.map.named() ? "The callers are the application's own."
						: "A caller that is a role or an authority holds that one alone.");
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

	private String table(List<MappedRoute> routes) {
		return "<table" + (this.hasColumns ? "" : " class=\"words\"") + ">\n<thead><tr><th scope=\"col\">Route</th>"
				+ "<th scope=\"col\">Rule</th><th scope=\"col\">Who can reach it</th>"
				+ (this.hasColumns ? eachCaller("<th scope=\"col\">", "</th>") : "") + "</tr></thead>\n<tbody>\n"
				+ routes.stream().map(this::row).collect(Collectors.joining()) + "</tbody>\n</table>\n";
	}

	private String eachCaller(String before, String after) {
		return this.map.callers()
			.stream()
			.map((caller) -> before + escape(caller) + after)
			.collect(Collectors.joining());
	}

	private String row(MappedRoute mapped) {
		Route route = mapped.route();
		Set<String> needingMore = this.map.named() ? Set.of() : mapped.needingMore();
		List<Cell> cells = new ArrayList<>();
		route.access().forEach((caller, access) -> cells.add(new Cell(access, needingMore.contains(caller))));
		return "<tr data-cells=\"" + encode(cells) + "\"" + (isGuarded(route) ? "" : " data-no-rule")
				+ (lacksRule(route) ? " class=\"open\"" : "") + "><th scope=\"row\"><code><b>" + escape(route.verb())
				+ "</b> " + escape(route.path()) + "</code>" + small(kind(route.kind()) + route.handler())
				+ small(route.conditions()) + "</th><td>" + rules(route) + "</td><td>" + needs(mapped) + "</td>"
				+ (this.hasColumns ? cells.stream().map(Cell::html).collect(Collectors.joining()) : "") + "</tr>\n";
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
		// The note's last clause is for the snapshot, and the next column says it better.
		String note = RouteNote.read(route.note()).remarks();
		return rules + (note.isEmpty() ? "" : " <small class=\"note\">" + escape(Words.cut(note, 250)) + "</small>");
	}

	private String needs(MappedRoute mapped) {
		String needs = mapped.needs();
		List<String> allowed = new ArrayList<>();
		mapped.route().access().forEach((caller, access) -> {
			if (access.verdict() == Verdict.ALLOWED) {
				allowed.add(caller);
			}
		});
		// Without columns, this shows the roles that pass through the hierarchy.
		boolean telling = !this.hasColumns && !allowed.isEmpty() && !allowed.contains(AccessMap.AUTHENTICATED)
				&& !Set.copyOf(allowed).equals(Set.copyOf(List.of(needs.split(" or "))));
		return "<b" + (needs.equals("anyone") ? " class=\"public\">" : ">") + escape(needs) + "</b>"
				+ (telling ? small("allowed: " + Words.cut(String.join(", ", allowed), 120)) : "");
	}

	/**
	 * Gives each kind of cell a letter, followed by a count if it repeats. The page then
	 * grows with the routes, and not with routes times callers.
	 */
	private String encode(List<Cell> cells) {
		StringBuilder text = new StringBuilder();
		int start = 0;
		for (int end = 1; end <= cells.size(); end++) {
			if (end == cells.size() || !cells.get(end).equals(cells.get(start))) {
				text.append(this.codes.computeIfAbsent(cells.get(start), (cell) -> CODES.charAt(this.codes.size())))
					.append((end - start > 1) ? end - start : "");
				start = end;
			}
		}
		return text.toString();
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

	/**
	 * One caller's answer, with the layers that deny or cannot tell.
	 */
	private record Cell(Access access, boolean needsMore) {

		String html() {
			Verdict verdict = this.access.verdict();
			if (verdict == Verdict.ALLOWED) {
				return "<td class=\"allowed\">&#10003; allowed</td>";
			}
			String layers = (((this.access.urlRules() == verdict) ? ", URL rules" : "")
					+ ((this.access.handlerRule() == verdict) ? ", handler's rule" : "")
					+ ((this.access.methodSecurity() == verdict) ? ", method security" : ""))
				.substring(2);
			String start = (verdict == Verdict.DENIED) ? "denied\">&#10005; denied" : "depends\">? depends";
			return "<td class=\"" + (this.needsMore ? "more\">+ needs more" : start) + small(layers) + "</td>";
		}

	}

}
