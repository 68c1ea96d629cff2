package io.github.authorizerequest.internal.snapshot;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.snapshot.MappedRoute.Cell;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot file says.
 *
 * @param format the version of the file's format
 * @param callers all callers, or none where each route names only those who stand out
 * @param routes the routes by name
 */
record Snapshot(int format, List<String> callers, Map<String, Entry> routes) {

	static final int FORMAT = 2;

	static final String ANONYMOUS = "anonymous";

	static final String AUTHENTICATED = "authenticated";

	// A user's own callers may come in a map whose order differs from run to run.
	static final Comparator<String> CALLER_ORDER = Comparator.comparing((String name) -> !name.equals(ANONYMOUS))
		.thenComparing((name) -> !name.equals(AUTHENTICATED))
		.thenComparing(Comparator.naturalOrder());

	static Snapshot of(List<String> callers, List<MappedRoute> routes) {
		boolean relative = callers.contains(ANONYMOUS) && callers.contains(AUTHENTICATED);
		Map<String, Entry> entries = new LinkedHashMap<>();
		byName(routes).forEach((name, route) -> entries.put(name, relative ? relativeEntry(route) : entry(route)));
		return new Snapshot(FORMAT, relative ? List.of() : callers.stream().sorted(CALLER_ORDER).toList(), entries);
	}

	/**
	 * Names each route, and numbers those whose name is taken.
	 */
	static Map<String, MappedRoute> byName(List<MappedRoute> routes) {
		Map<String, MappedRoute> named = new LinkedHashMap<>();
		Map<String, Integer> copies = new HashMap<>();
		for (MappedRoute route : routes) {
			String name = route.name() + ((route.kind() != null) ? " [" + route.kind() + "]" : "");
			String key = name;
			while (named.putIfAbsent(key, route) != null) {
				key = name + " (" + (copies.merge(name, 1, Integer::sum) + 1) + ")";
			}
		}
		return named;
	}

	private static Entry entry(MappedRoute route) {
		Map<String, Verdict> verdicts = new TreeMap<>(CALLER_ORDER);
		route.cells().forEach((caller, cell) -> verdicts.put(caller, cell.verdict()));
		return new Entry(route.rule(), route.methodSecurity(), route.urlRule(), verdicts);
	}

	/**
	 * Leaves out each caller who gets what anyone logged in gets, so that a new authority
	 * touches only the routes on which it matters.
	 */
	private static Entry relativeEntry(MappedRoute route) {
		Verdict loggedIn = route.cell(AUTHENTICATED).verdict();
		Map<String, Verdict> verdicts = new TreeMap<>(CALLER_ORDER);
		route.cells().forEach((caller, cell) -> {
			if (cell.verdict() != loggedIn || caller.equals(ANONYMOUS) || caller.equals(AUTHENTICATED)) {
				verdicts.put(caller, cell.verdict());
			}
		});
		return new Entry(route.rule(), route.methodSecurity(),
				(route.urlRule() != null) ? route.urlRule() : hiddenUrlVerdicts(route), verdicts);
	}

	/**
	 * Where URL rules ask for one role and the handler for another, both columns say
	 * "denied", though a caller with both gets in. Then the URL rules' own answers count.
	 */
	private static @Nullable String hiddenUrlVerdicts(MappedRoute route) {
		Verdict loggedIn = route.cell(AUTHENTICATED).urlRules();
		Map<String, Cell> singledOut = new TreeMap<>(CALLER_ORDER);
		route.cells().forEach((caller, cell) -> {
			if (cell.urlRules() != loggedIn && !caller.equals(ANONYMOUS)) {
				singledOut.put(caller, cell);
			}
		});
		if (singledOut.values().stream().allMatch((cell) -> cell.handler() == Verdict.ALLOWED)) {
			return null;
		}
		return singledOut.entrySet()
			.stream()
			.map((each) -> each.getKey() + " " + each.getValue().urlRules())
			.collect(Collectors.joining(", "));
	}

	/**
	 * One route: its verdicts, and the texts that decide them.
	 */
	record Entry(@Nullable String rule, @Nullable String methodSecurity, @Nullable String urlRule,
			Map<String, Verdict> verdicts) {

		Entry {
			rule = (rule != null) ? rule.strip() : null;
			methodSecurity = (methodSecurity != null) ? methodSecurity.strip() : null;
			urlRule = (urlRule != null) ? urlRule.strip() : null;
		}

		/**
		 * An authority that is not named gives its holder no more than logging in does.
		 */
		Verdict verdict(String caller) {
			return Objects.requireNonNullElse(this.verdicts.get(caller),
					this.verdicts.getOrDefault(AUTHENTICATED, Verdict.DENIED));
		}

	}

}
