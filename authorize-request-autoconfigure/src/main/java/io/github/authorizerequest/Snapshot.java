package io.github.authorizerequest;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import io.github.authorizerequest.internal.snapshot.RouteNote.Clause;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot file says.
 *
 * @param format the version of the file's format
 * @param callers all callers, or none where each route names only those who stand out
 * @param routes the routes by name
 */
record Snapshot(int format, List<String> callers, Map<String, Entry> routes) {

	static final int FORMAT = 3;

	// A user's own callers may come in a map whose order differs from run to run.
	static final Comparator<String> CALLER_ORDER = Comparator
		.comparing((String name) -> !name.equals(AccessMap.ANONYMOUS))
		.thenComparing((name) -> !name.equals(AccessMap.AUTHENTICATED))
		.thenComparing(Comparator.naturalOrder());

	static Snapshot of(AccessMap map) {
		boolean relative = isRelative(map.callers());
		Map<String, Entry> entries = new LinkedHashMap<>();
		byName(map.routes()).forEach((name, route) -> {
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			route.access().forEach((caller, access) -> verdicts.put(caller, access.verdict()));
			entries.put(name, new Entry(route.rule(), route.methodSecurity(), RouteNote.read(route.note()).needs(),
					toStore(verdicts, relative)));
		});
		return new Snapshot(FORMAT, relative ? List.of() : map.callers().stream().sorted(CALLER_ORDER).toList(),
				entries);
	}

	static boolean isRelative(Collection<String> callers) {
		return callers.contains(AccessMap.ANONYMOUS) && callers.contains(AccessMap.AUTHENTICATED);
	}

	/**
	 * A relative line leaves out each caller who gets what anyone logged in gets, so that
	 * a new authority touches only the routes on which it matters.
	 */
	static Map<String, Verdict> toStore(Map<String, Verdict> all, boolean relative) {
		Map<String, Verdict> stored = new TreeMap<>(CALLER_ORDER);
		all.forEach((caller, verdict) -> {
			if (!relative || verdict != all.get(AccessMap.AUTHENTICATED) || caller.equals(AccessMap.ANONYMOUS)
					|| caller.equals(AccessMap.AUTHENTICATED)) {
				stored.put(caller, verdict);
			}
		});
		return stored;
	}

	/**
	 * Names each route by what a refactoring does not change, and numbers those whose
	 * name is taken.
	 */
	static Map<String, Route> byName(List<Route> routes) {
		Map<String, Route> named = new LinkedHashMap<>();
		Map<String, Integer> copies = new HashMap<>();
		for (Route route : routes) {
			String name = (route.verb() + " " + route.path() + " " + route.conditions()).strip() + kind(route);
			String key = name;
			while (named.putIfAbsent(key, route) != null) {
				key = name + " (" + (copies.merge(name, 1, Integer::sum) + 1) + ")";
			}
		}
		return named;
	}

	static boolean isServlet(Route route) {
		return !RouteNote.read(route.note()).all(Clause.SERVLET).isEmpty();
	}

	// Users' files hold these words, so they must not change.
	private static String kind(Route route) {
		return switch (route.kind()) {
			case CONTROLLER -> "";
			case DATA_REST -> " [Data REST]";
			case FUNCTION -> " [function]";
			case VIEW -> " [view]";
			case RESOURCES -> " [resources]";
			case OTHER -> isServlet(route) ? " [servlet]" : " [other]";
		};
	}

	/**
	 * One route: its verdicts, and the texts that decide them.
	 *
	 * @param rule the handler's rule
	 * @param methodSecurity the method security on the handler
	 * @param needs who passes, where the verdicts do not show it; in format 2, the text
	 * of the URL rules
	 * @param verdicts the verdicts by caller
	 */
	record Entry(@Nullable String rule, @Nullable String methodSecurity, @Nullable String needs,
			Map<String, Verdict> verdicts) {

		Entry {
			rule = (rule != null) ? rule.strip() : null;
			methodSecurity = (methodSecurity != null) ? methodSecurity.strip() : null;
			needs = (needs != null) ? needs.strip() : null;
		}

		/**
		 * An authority that is not named gives its holder no more than logging in does.
		 */
		Verdict verdict(String caller) {
			return Objects.requireNonNullElse(this.verdicts.get(caller),
					this.verdicts.getOrDefault(AccessMap.AUTHENTICATED, Verdict.DENIED));
		}

	}

}
