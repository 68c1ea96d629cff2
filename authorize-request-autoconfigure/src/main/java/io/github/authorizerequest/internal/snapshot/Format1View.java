package io.github.authorizerequest.internal.snapshot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.snapshot.MappedRoute.Cell;
import io.github.authorizerequest.internal.snapshot.Snapshot.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Today's map as the release that wrote format 1 would have stored it. That release saw
 * only controllers and no method security, and answered "depends" for a constant. What it
 * could not see is no change, and all else still is.
 */
final class Format1View {

	// T(Roles).ADMIN, or @roles.ADMIN without the parentheses of a call.
	private static final Pattern CONSTANT = Pattern
		.compile("\\bT\\s*\\(|@[\\w$']++\\s*+\\??\\.\\s*+[\\w$]++(?!\\s*\\()");

	private static final List<Function<Cell, Verdict>> LAYERS = List.of(Cell::urlRules, Cell::handlerRule,
			Cell::methodSecurity);

	private final Snapshot stored;

	private final List<MappedRoute> routes;

	private final List<Row> rows = new ArrayList<>();

	private Format1View(Snapshot stored, List<MappedRoute> routes) {
		this.stored = stored;
		this.routes = routes;
		Snapshot.byName(routes.stream().filter((route) -> route.kind() == null).toList())
			.forEach((name,
					route) -> this.rows.add(new Row(name, route, stored.routes().get(name),
							readsConstant(route, route.urlRule(), Cell::urlRules) || listsAuthorities(route),
							readsConstant(route, route.rule(), Cell::handlerRule))));
	}

	static Snapshot of(List<String> callers, List<MappedRoute> routes, Snapshot stored) {
		Format1View view = new Format1View(stored, routes);
		Map<String, String> columns = view.columns(callers);
		Map<String, Entry> entries = new LinkedHashMap<>();
		view.rows.forEach((row) -> entries.put(row.name(), row.entry(columns)));
		return new Snapshot(stored.format(), List.copyOf(columns.keySet()), entries);
	}

	// A layer that lets everyone pass has been switched off, whatever its text.
	private static boolean readsConstant(MappedRoute route, @Nullable String text, Function<Cell, Verdict> layer) {
		return hasConstant(text) && route.cells().values().stream().map(layer).anyMatch((is) -> is != Verdict.ALLOWED);
	}

	// The map keeps no text of such a URL rule, so its names may have been constants.
	private static boolean listsAuthorities(MappedRoute route) {
		Cell loggedIn = route.cells().get(Snapshot.AUTHENTICATED);
		return route.urlRule() == null && loggedIn != null && loggedIn.urlRules() == Verdict.DENIED
				&& route.cells()
					.entrySet()
					.stream()
					.anyMatch((cell) -> !cell.getKey().equals(Snapshot.ANONYMOUS)
							&& cell.getValue().urlRules() == Verdict.ALLOWED);
	}

	private static boolean hasConstant(@Nullable String text) {
		return text != null && CONSTANT.matcher(text).find();
	}

	/**
	 * Picks the columns to compare, by the label that each has in the file.
	 */
	private Map<String, String> columns(List<String> callers) {
		Map<String, String> columns = new LinkedHashMap<>();
		callers.forEach((caller) -> columns.put(caller, caller));
		for (String label : this.stored.callers()) {
			// An authority gets quotes once a role of the same name comes into sight.
			String quoted = "'" + label + "'";
			if (columns.containsKey(label) && columns.containsKey(quoted) && !this.stored.callers().contains(quoted)
					&& !fits(label, List.of(label)) && fits(quoted, List.of(label))) {
				columns.put(label, quoted);
				columns.put(quoted, label);
			}
		}
		Map<String, String> known = new LinkedHashMap<>(columns);
		known.keySet().retainAll(this.stored.callers());
		if (known.containsKey(Snapshot.AUTHENTICATED)) {
			List<String> added = callers.stream().filter((caller) -> !known.containsValue(caller)).toList();
			columns.values().removeAll(unseen(added, known));
		}
		return columns;
	}

	/**
	 * Finds the new callers that the file lacks only because their source was out of
	 * sight. Such a source also brings the roles below its own, which no text names.
	 */
	private List<String> unseen(List<String> added, Map<String, String> known) {
		List<String> named = added.stream()
			.filter((caller) -> this.routes.stream().anyMatch((route) -> namesOutOfSight(route, caller, known)))
			.toList();
		if (named.isEmpty() && this.routes.stream().noneMatch(Format1View::hasAnyConstant)) {
			return List.of();
		}
		return added.stream()
			.filter((caller) -> this.rows.stream().noneMatch((row) -> row.namesInSight(caller)))
			.filter((caller) -> fits(caller,
					named.contains(caller) ? below(caller, known) : List.of(Snapshot.AUTHENTICATED)))
			.toList();
	}

	// A RoleHierarchy bean cannot be listed, so a role above the known ones had no
	// column.
	private List<String> below(String caller, Map<String, String> known) {
		return known.entrySet()
			.stream()
			.filter((column) -> !column.getKey().equals(Snapshot.ANONYMOUS) && implies(caller, column.getValue()))
			.map(Map.Entry::getKey)
			.toList();
	}

	private static boolean namesOutOfSight(MappedRoute route, String caller, Map<String, String> known) {
		String methodSecurity = route.methodSecurity();
		if (methodSecurity != null && methodSecurity.contains(caller.replace("'", ""))) {
			return true;
		}
		return (route.kind() != null || hasAnyConstant(route))
				&& known.values().stream().noneMatch((other) -> route.cell(other).equals(route.cell(caller)));
	}

	private static boolean hasAnyConstant(MappedRoute route) {
		return Stream.of(route.rule(), route.methodSecurity(), route.urlRule()).anyMatch(Format1View::hasConstant);
	}

	/**
	 * Whether one caller stands out wherever the other does, as a higher role would.
	 */
	private boolean implies(String higher, String lower) {
		return this.routes.stream().allMatch((route) -> LAYERS.stream().allMatch((layer) -> {
			Verdict theirs = layer.apply(route.cell(lower));
			int direction = theirs.compareTo(layer.apply(route.cell(Snapshot.AUTHENTICATED)));
			return direction * layer.apply(route.cell(higher)).compareTo(theirs) >= 0;
		}));
	}

	/**
	 * Whether a caller gets, on each route, what the file gives one of these labels.
	 */
	private boolean fits(String caller, List<String> labels) {
		return this.rows.stream().allMatch((row) -> {
			Entry old = row.stored();
			return old == null || labels.stream().anyMatch((label) -> row.couldHaveBeen(caller, old.verdict(label)));
		});
	}

	private record Row(String name, MappedRoute route, @Nullable Entry stored, boolean constantInUrlRule,
			boolean constantInRule) {

		Entry entry(Map<String, String> columns) {
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			columns.forEach((label, caller) -> {
				Verdict was = (this.stored != null) ? this.stored.verdict(label) : null;
				verdicts.put(label, (was != null && couldHaveBeen(caller, was)) ? was : verdict(caller));
			});
			return new Entry(this.route.rule(), null, null, verdicts);
		}

		// Each literal in a URL rule that it could judge gave that release a column.
		boolean namesInSight(String caller) {
			String text = this.route.urlRule();
			return text != null && this.route.cell(Snapshot.AUTHENTICATED).urlRules() != Verdict.DEPENDS
					&& (text.contains("'" + caller + "'") || text.contains("'ROLE_" + caller + "'"));
		}

		boolean couldHaveBeen(String caller, Verdict was) {
			Cell cell = this.route.cell(caller);
			Verdict urlRules = this.constantInUrlRule ? Verdict.DEPENDS : cell.urlRules();
			Verdict rule = this.constantInRule ? Verdict.DEPENDS : cell.handlerRule();
			return was == verdict(caller) || was == urlRules.and(rule);
		}

		private Verdict verdict(String caller) {
			return this.route.cell(caller).urlRules().and(this.route.cell(caller).handlerRule());
		}

	}

}
