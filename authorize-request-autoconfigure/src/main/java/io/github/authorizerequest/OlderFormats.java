package io.github.authorizerequest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.Snapshot.Entry;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import io.github.authorizerequest.internal.snapshot.RouteNote.Clause;
import org.jspecify.annotations.Nullable;

/**
 * Shows today's map as the release that wrote a file of format 1 or 2 would have stored
 * it. What that release could not see is no change, and all else still is.
 */
final class OlderFormats {

	// T(Roles).ADMIN, or @roles.ADMIN without the parentheses of a call.
	private static final Pattern CONSTANT = Pattern
		.compile("\\bT\\s*\\(|@[\\w$']++\\s*+\\??\\.\\s*+[\\w$]++(?!\\s*\\()");

	private static final Pattern VARIABLE = Pattern.compile("#(?!root\\b|this\\b)\\w");

	private static final List<Function<Access, Verdict>> LAYERS = List.of(Access::urlRules, Access::handlerRule,
			Access::methodSecurity);

	private final Snapshot stored;

	private final AccessMap map;

	private final List<Row> rows = new ArrayList<>();

	private final List<Route> unseen = new ArrayList<>();

	private final Set<String> uncompared;

	/**
	 * Takes the set to which it adds each route that can no longer be compared in full.
	 */
	OlderFormats(Snapshot stored, AccessMap map, Set<String> uncompared) {
		this.uncompared = uncompared;
		this.stored = stored;
		this.map = map;
		Snapshot.byName(map.routes()).forEach((name, route) -> {
			Row row = new Row(name, route, stored.routes().get(name), stored.format());
			boolean listed = (stored.format() == 1) ? route.kind() == Kind.CONTROLLER : !Snapshot.isServlet(route);
			if (listed) {
				this.rows.add(row);
			}
			if (!listed || row.hidUrlRules || row.hidHandler
					|| (stored.format() == 1 && route.methodSecurity() != null)) {
				this.unseen.add(route);
			}
		});
	}

	Snapshot today() {
		Map<String, String> columns = columns();
		boolean relative = this.stored.callers().isEmpty() && Snapshot.isRelative(columns.keySet());
		Map<String, Entry> entries = new LinkedHashMap<>();
		for (Row row : this.rows) {
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			columns.forEach((label, caller) -> {
				Verdict now = row.verdict(caller);
				Verdict was = (row.stored != null) ? row.stored.verdict(label) : now;
				verdicts.put(label, row.couldHaveBeen(caller, was) ? was : now);
				if (verdicts.get(label) != now) {
					this.uncompared.add(row.name);
				}
			});
			boolean texts = this.stored.format() > 1;
			entries.put(row.name, new Entry(row.route.rule(), texts ? row.route.methodSecurity() : null,
					texts ? urlText(row, columns) : null, List.of(), Snapshot.toStore(verdicts, relative)));
		}
		return new Snapshot(this.stored.format(), relative ? List.of() : List.copyOf(columns.keySet()), List.of(),
				entries);
	}

	/**
	 * Gives the file's own text, unless the URL rules are known to have changed.
	 */
	private @Nullable String urlText(Row row, Map<String, String> columns) {
		String was = (row.stored != null) ? row.stored.needs() : null;
		if (was == null && (row.stored == null || row.hidUrlRules || !Snapshot.isRelative(columns.keySet()))) {
			return null;
		}
		String now = row.route.urlRule();
		String cells = Format2Texts.ofCells(row.route, columns);
		Boolean same = Format2Texts.same(was, now, cells, row.route.path());
		if (same == null) {
			this.uncompared.add(row.name);
		}
		return Boolean.FALSE.equals(same) ? ((now != null) ? now : cells) : was;
	}

	/**
	 * Picks the columns to compare, by the label that each has in the file.
	 */
	private Map<String, String> columns() {
		Set<String> inFile = new HashSet<>(this.stored.callers());
		this.stored.routes().values().forEach((entry) -> inFile.addAll(entry.verdicts().keySet()));
		Map<String, String> columns = new LinkedHashMap<>();
		this.map.callers().forEach((caller) -> columns.put(caller, caller));
		for (String label : inFile) {
			// An authority gets quotes once a role of the same name comes into sight.
			String quoted = "'" + label + "'";
			if (columns.containsKey(label) && columns.containsKey(quoted) && !inFile.contains(quoted)
					&& !fits(label, List.of(label)) && fits(quoted, List.of(label))) {
				columns.put(label, quoted);
				columns.put(quoted, label);
			}
		}
		Map<String, String> known = new LinkedHashMap<>(columns);
		known.keySet().retainAll(inFile);
		if (known.containsKey(AccessMap.AUTHENTICATED)) {
			columns.values().removeAll(outOfSight(known));
		}
		return columns;
	}

	/**
	 * Finds the callers that the file lacks only because what names them was out of
	 * sight. Such a role also brings the roles below it.
	 */
	private List<String> outOfSight(Map<String, String> known) {
		List<String> added = this.map.callers()
			.stream()
			.filter((caller) -> !known.containsValue(caller))
			.filter((caller) -> known.containsValue("'" + caller + "'")
					|| this.rows.stream().noneMatch((row) -> row.namesInSight(caller)))
			.toList();
		List<String> named = added.stream()
			.filter((caller) -> this.unseen.stream()
				.anyMatch((route) -> names(texts(route), caller) || known.values()
					.stream()
					.noneMatch((other) -> cell(route, other).equals(cell(route, caller)))))
			.toList();
		return added.stream()
			.filter((caller) -> named.stream().anyMatch((higher) -> implies(higher, caller)))
			.filter((caller) -> fits(caller,
					known.keySet()
						.stream()
						.filter((label) -> !label.equals(AccessMap.ANONYMOUS)
								&& implies(caller, known.getOrDefault(label, label)))
						.toList()))
			.toList();
	}

	// A constant's value shows only in the needs.
	private static String texts(Route route) {
		return route.urlRule() + " " + route.methodSecurity()
				+ (Row.hasConstant(route.urlRule() + " " + route.rule() + " " + route.methodSecurity())
						? RouteNote.read(route.note()).needs() : "");
	}

	static boolean names(String text, String caller) {
		return Pattern.compile("['\"](ROLE_)?" + Pattern.quote(caller.replace("'", "")) + "['\"]").matcher(text).find();
	}

	/**
	 * Whether one caller stands out wherever the other does, as a higher role would.
	 */
	private boolean implies(String higher, String lower) {
		return this.map.routes().stream().allMatch((route) -> LAYERS.stream().allMatch((layer) -> {
			Verdict theirs = layer.apply(cell(route, lower));
			int direction = theirs.compareTo(layer.apply(cell(route, AccessMap.AUTHENTICATED)));
			return direction * layer.apply(cell(route, higher)).compareTo(theirs) >= 0;
		}));
	}

	/**
	 * Whether a caller gets, on each route, what the file gives one of these labels.
	 */
	private boolean fits(String caller, List<String> labels) {
		return this.rows.stream()
			.allMatch((row) -> row.stored == null || labels.stream()
				.anyMatch((label) -> row.couldHaveBeen(caller, Objects.requireNonNull(row.stored).verdict(label))));
	}

	/**
	 * A cell without a view's forward, which earlier releases did not follow.
	 */
	static Access cell(Route route, String caller) {
		Access cell = Objects.requireNonNull(route.access().get(caller), () -> "The map has no answer for " + caller);
		return (route.kind() == Kind.VIEW) ? new Access(cell.urlRules(), Verdict.ALLOWED) : cell;
	}

	/**
	 * One route, as it is now and as the file has it.
	 */
	private static final class Row {

		private final String name;

		private final Route route;

		private final @Nullable Entry stored;

		private final int format;

		private final boolean hidUrlRules;

		private final boolean hidHandler;

		Row(String name, Route route, @Nullable Entry stored, int format) {
			this.name = name;
			this.route = route;
			this.stored = stored;
			this.format = format;
			this.hidUrlRules = stored != null && (route.urlRule() != null || (format == 1 && listsAuthorities()))
					&& unsureOfAll(stored);
			this.hidHandler = stored != null && stored.verdicts().containsValue(Verdict.DEPENDS) && hidRules(stored);
		}

		// The map keeps no text of such a URL rule, so its names may have been constants.
		private boolean listsAuthorities() {
			Access loggedIn = this.route.access().get(AccessMap.AUTHENTICATED);
			return loggedIn != null && loggedIn.urlRules() == Verdict.DENIED
					&& this.route.access()
						.entrySet()
						.stream()
						.anyMatch((cell) -> !cell.getKey().equals(AccessMap.ANONYMOUS)
								&& cell.getValue().urlRules() == Verdict.ALLOWED);
		}

		/**
		 * Whether the file could have been written without knowing the URL rules.
		 */
		private boolean unsureOfAll(Entry stored) {
			return !stored.verdicts().containsValue(Verdict.ALLOWED) && this.route.access()
				.keySet()
				.stream()
				.filter(stored.verdicts()::containsKey)
				.allMatch((caller) -> stored.verdict(caller) == Verdict.DEPENDS
						|| behindUrlRules(caller) == Verdict.DENIED
						|| (this.format == 1 && hasConstant(this.route.urlRule())));
		}

		/**
		 * Format 1 could not judge a constant. Neither format could judge a bean that
		 * keeps attributes, and neither allowed anyone under multi-factor login or an
		 * expression handler.
		 */
		private boolean hidRules(Entry stored) {
			String rule = Objects.toString(this.route.rule(), "");
			String texts = rule + ((this.format > 1) ? Objects.toString(this.route.methodSecurity(), "") : "");
			boolean allowedNobody = !texts.isEmpty() && !stored.verdicts().containsValue(Verdict.ALLOWED);
			Access loggedIn = this.route.access().get(AccessMap.AUTHENTICATED);
			if (loggedIn == null) {
				return allowedNobody || texts.matches("[^#]*@\\w+\\.[^#]*");
			}
			// A rule that lets everyone pass has been switched off, whatever its text.
			if (!rule.isEmpty() && !rule.startsWith("permitAll")
					&& this.route.access()
						.values()
						.stream()
						.allMatch((cell) -> cell.handlerRule() == Verdict.ALLOWED)) {
				return false;
			}
			return (this.format == 1 && hasConstant(rule))
					|| (allowedNobody && (stored.verdict(AccessMap.AUTHENTICATED) == Verdict.DEPENDS
							|| loggedIn.urlRules() == Verdict.DENIED
							|| (!texts.equals(rule) && loggedIn.handlerRule() == Verdict.DENIED)));
		}

		private static boolean hasConstant(@Nullable String text) {
			return text != null && CONSTANT.matcher(text).find();
		}

		// Each literal in a rule that it could judge gave that release a column.
		// A plain list has no text, so it names those who stand out and are no heirs.
		boolean namesInSight(String caller) {
			Access loggedIn = this.route.access().get(AccessMap.AUTHENTICATED);
			boolean listed = this.route.urlRule() == null && !this.hidUrlRules && loggedIn != null
					&& cell(this.route, caller).urlRules() != loggedIn.urlRules()
					&& !RouteNote.read(this.route.note()).all(Clause.HEIR).contains(caller);
			return listed || names(this.route.rule() + (this.hidUrlRules ? "" : this.route.urlRule())
					+ ((this.format > 1) ? this.route.methodSecurity() : ""), caller);
		}

		boolean couldHaveBeen(String caller, Verdict was) {
			Verdict now = verdict(caller);
			if (was == Verdict.DEPENDS && (this.hidUrlRules || this.hidHandler)) {
				return true;
			}
			// Earlier releases passed over login URLs, and gave a URL rule the variables
			// of a fixed path.
			boolean readsVariables = !this.route.access().containsKey(AccessMap.AUTHENTICATED)
					&& !this.route.path().contains("{") && cell(this.route, caller).urlRules() == Verdict.DEPENDS
					&& (VARIABLE.matcher(String.valueOf(this.route.urlRule())).find()
							|| RouteNote.read(this.route.note()).missesPathVariables());
			return was == now
					|| (now == Verdict.DEPENDS && (readsVariables || Format2Texts.isSplitByLoginUrls(this.route)));
		}

		Verdict verdict(String caller) {
			return Collections.min(List.of(cell(this.route, caller).urlRules(), behindUrlRules(caller)));
		}

		private Verdict behindUrlRules(String caller) {
			Access cell = cell(this.route, caller);
			return (this.format == 1) ? cell.handlerRule()
					: Collections.min(List.of(cell.handlerRule(), cell.methodSecurity()));
		}

	}

}
