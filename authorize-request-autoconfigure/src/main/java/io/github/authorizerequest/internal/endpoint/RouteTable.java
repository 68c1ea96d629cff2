package io.github.authorizerequest.internal.endpoint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.endpoint.CellCodes.Cell;
import io.github.authorizerequest.internal.endpoint.FindingsList.Item;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Judge;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.map.AccessMapper.Model;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.map.RouteRules;
import io.github.authorizerequest.internal.reading.UrlRule;

/**
 * The page's table. Each route says in words who can reach it, and a few callers get a
 * column each.
 */
final class RouteTable {

	private static final int MOST_COLUMNS = 10;

	private static final int MOST_URL_RULES = 4;

	private static final int LONGEST_URL_RULE = 200;

	private static final int LONGEST_IN_OUTLINE = 80;

	private static final String HEAD = "<thead><tr><th scope=\"col\">Route</th><th scope=\"col\">Who can reach it</th>";

	private final Model map;

	private final FindingsList findings;

	private final boolean hasColumns;

	private final Map<UrlRule, String> urlRules = new IdentityHashMap<>();

	private final CellCodes codes = new CellCodes();

	// Each route's words, which are costly to work out, with the application's routes
	// first.
	private final Map<MappedRoute, String> words = new LinkedHashMap<>();

	RouteTable(Model map, FindingsList findings) {
		this.map = map;
		this.findings = findings;
		this.hasColumns = map.callers().size() <= MOST_COLUMNS;
		map.routes()
			.stream()
			.sorted(Comparator.comparing(RouteTable::isFrameworks))
			.forEach((route) -> this.words.put(route, route.words()));
	}

	String html() {
		int columns = this.hasColumns ? this.map.callers().size() : 0;
		StringBuilder html = new StringBuilder("<div id=\"map\" style=\"--columns: " + columns + "\""
				+ (this.hasColumns ? " data-columns" : "") + (this.map.named() ? " data-named" : "") + "><table>\n"
				+ HEAD + "<th scope=\"col\">Rules</th>");
		for (String caller : this.map.callers().subList(0, columns)) {
			html.append("<th scope=\"col\" class=\"caller\">" + Html.escape(caller) + "</th>");
		}
		html.append("</tr></thead>\n<tbody>\n");
		boolean inFrameworks = false;
		for (MappedRoute route : this.words.keySet()) {
			if (!inFrameworks && isFrameworks(route)) {
				inFrameworks = true;
				html.append("</tbody>\n<tbody><tr class=\"heading\"><th scope=\"rowgroup\" colspan=\"" + (3 + columns)
						+ "\">Routes of the framework and of exempt packages</th></tr>\n");
			}
			html.append(row(route));
		}
		return html + "</tbody>\n</table></div>\n" + this.codes.html();
	}

	/**
	 * Each route and who can reach it, and no more.
	 */
	String outline() {
		StringBuilder html = new StringBuilder("<table>\n" + HEAD + "</tr></thead>\n");
		// HTML lets these end tags be left out, which saves 14 bytes for each route.
		this.words.forEach((mapped, who) -> html
			.append("<tr><td>" + Html.escape(mapped.route().verb() + " " + mapped.route().path()) + "<td>"
					+ Html.escape(Words.cut(who + mapped.proviso(), LONGEST_IN_OUTLINE)) + "\n"));
		return html + "</table>\n";
	}

	// Spring Data REST's handlers are a framework's, but they serve the application's
	// data.
	private static boolean isFrameworks(MappedRoute mapped) {
		Route route = mapped.route();
		return route.kind() != Kind.DATA_REST && route.exempt() && !isGuarded(route);
	}

	private static boolean isGuarded(Route route) {
		return route.rule() != null || route.methodSecurity() != null;
	}

	private String row(MappedRoute mapped) {
		Route route = mapped.route();
		Set<String> needingMore = this.map.named() ? Set.of() : mapped.needingMore();
		List<Cell> cells = new ArrayList<>();
		StringBuilder columns = new StringBuilder();
		route.access().forEach((caller, access) -> {
			Cell cell = new Cell(access, needingMore.contains(caller));
			cells.add(cell);
			columns.append(this.hasColumns ? cell.html(caller) : "");
		});
		List<Item> found = this.findings.on(route);
		boolean open = isOpen(mapped.rules());
		return "<tr data-cells=\"" + this.codes.encode(cells) + "\"" + traits(mapped, open, found)
				+ "><th scope=\"row\">" + name(route) + found.stream().map(Item::mark).collect(Collectors.joining())
				+ "</th><td>" + who(mapped, open, found) + "</td><td>" + rules(mapped) + "</td>" + columns + "</tr>\n";
	}

	/**
	 * What the script's filters ask about a row.
	 */
	private static String traits(MappedRoute mapped, boolean open, List<Item> found) {
		Set<String> traits = new LinkedHashSet<>();
		if (open) {
			traits.add("open");
		}
		if (!isGuarded(mapped.route())) {
			traits.add("bare");
		}
		if (layers(mapped.rules()).flatMap(Formula::authorities).anyMatch((test) -> test.holders().size() > 1)) {
			traits.add("hierarchy");
		}
		for (Item item : found) {
			traits.addAll(List.of("found", item.found().kind(), item.isOpen() ? "unaccepted" : "accepted"));
		}
		return traits.isEmpty() ? "" : " data-is=\"" + String.join(" ", traits) + "\"";
	}

	private static Stream<Formula> layers(RouteRules rules) {
		return Stream.concat(rules.allCases().map((each) -> each.needs()),
				Stream.of(rules.handlerRule(), rules.methodSecurity().formula()));
	}

	/**
	 * Whether some requests need no login. The cells cannot tell: named callers may have
	 * no anonymous one, and "depends" may be a bean that lets no stranger in.
	 */
	private static boolean isOpen(RouteRules rules) {
		return rules.allCases().anyMatch((each) -> {
			Judge anonymous = new Judge(each.chain().identify(null), null);
			return Stream.of(each.needs(), rules.handlerRule(), rules.methodSecurity().formula())
				.allMatch((layer) -> anonymous.verdict(layer) == Verdict.ALLOWED);
		});
	}

	private static String name(Route route) {
		// The handlers of the other kinds have names that tell.
		String kind = switch (route.kind()) {
			case DATA_REST -> "Spring Data REST: ";
			case FUNCTION -> "functional route: ";
			default -> "";
		};
		return Html.element("code", route.verb() + " " + route.path()) + Html.element("small", kind + route.handler())
				+ Html.element("small", route.conditions());
	}

	private String who(MappedRoute mapped, boolean open, List<Item> found) {
		String who = this.words.get(mapped) + mapped.proviso();
		StringBuilder html = new StringBuilder((open && mapped.rules().filters().isEmpty())
				? Html.element("b", "public", who) : Html.element("b", who));
		mapped.notes().forEach((note) -> html.append(Html.element("small", "note", note)));
		found.stream()
			.filter((item) -> !item.isOpen())
			.forEach((item) -> html.append(Html.element("small", "reason", "Accepted: " + item.reason())));
		return html.toString();
	}

	private String rules(MappedRoute mapped) {
		Route route = mapped.route();
		String declaredAt = route.declaredAt();
		StringBuilder html = new StringBuilder(Html.element("code", route.rule()));
		if (declaredAt != null && !declaredAt.equals(route.handler())) {
			html.append(Html.element("small", "from " + declaredAt));
		}
		html.append(Html.element("code", route.methodSecurity()));
		if (!isGuarded(route) && route.kind() == Kind.CONTROLLER) {
			html.append(Html.element("small", "no rule on the handler" + (route.exempt() ? " (exempt)" : "")));
		}
		// Static files can meet each pattern of the application, and the words before
		// show those.
		List<UrlRule> urlRules = mapped.rules()
			.cases()
			.values()
			.stream()
			.flatMap((cases) -> cases.stream().skip((cases.size() > MOST_URL_RULES) ? cases.size() - 1 : 0))
			.map((each) -> each.origin())
			.toList();
		urlRules.stream().map((rule) -> {
			String text = this.urlRules.computeIfAbsent(rule, UrlRule::toString);
			// The column before has the same long list of names.
			return (text.length() > LONGEST_URL_RULE && !isGuarded(route)) ? rule.where() : text;
		}).distinct().forEach((rule) -> html.append(Html.element("small", "URL rule: " + rule)));
		return html.toString();
	}

}
