package io.github.authorizerequest;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.snapshot.PathVariables;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import io.github.authorizerequest.internal.snapshot.RouteNote.Clause;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot file says.
 *
 * @param format the version of the file's format
 * @param callers all callers, or none where each route names only those who stand out
 * @param filters the application's filters that run for all routes
 * @param routes the routes by name
 */
record Snapshot(int format, List<String> callers, List<String> filters, Map<String, Entry> routes) {

	static final int FORMAT = 4;

	// A user's own callers may come in a map whose order differs from run to run.
	static final Comparator<String> CALLER_ORDER = Comparator
		.comparing((String name) -> !name.equals(AccessMap.ANONYMOUS))
		.thenComparing((name) -> !name.equals(AccessMap.AUTHENTICATED))
		.thenComparing(Comparator.naturalOrder());

	static Snapshot of(AccessMap map) {
		boolean relative = isRelative(map.callers());
		Map<String, Entry> entries = new LinkedHashMap<>();
		Set<String> forAll = new TreeSet<>();
		byName(map.routes()).forEach((name, route) -> {
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			route.access().forEach((caller, access) -> verdicts.put(caller, access.verdict()));
			RouteNote note = RouteNote.read(route.note());
			forAll.addAll(note.all(Clause.FILTER_FOR_ALL));
			entries.put(name, new Entry(route.rule(), route.methodSecurity(), note.needs(), note.all(Clause.FILTER),
					toStore(verdicts, relative)));
		});
		return new Snapshot(FORMAT, relative ? List.of() : map.callers().stream().sorted(CALLER_ORDER).toList(),
				List.copyOf(forAll), entries);
	}

	/**
	 * Gives each stored route the name that it has today, if only its variables were
	 * renamed. Before format 4, a name also lacked the plus of a version.
	 */
	Snapshot withNames(Set<String> today) {
		UnaryOperator<String> shape = (name) -> PathVariables
			.unnamed((this.format < 4) ? name.replaceFirst("( version\\([^)]*)\\+\\)", "$1)") : name);
		Map<String, String> free = new HashMap<>();
		today.stream()
			.filter((name) -> !this.routes.containsKey(name))
			.forEach((name) -> free.putIfAbsent(shape.apply(name), name));
		Map<String, Entry> renamed = new LinkedHashMap<>();
		this.routes.forEach((name, entry) -> {
			String now = today.contains(name) ? null : free.remove(shape.apply(name));
			renamed.put((now != null && PathVariables.stayInPlace(name, now)) ? now : name, entry);
		});
		return new Snapshot(this.format, this.callers, this.filters, renamed);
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
	 * @param filters the application's filters that run for it, and not for all routes
	 * @param verdicts the verdicts by caller
	 */
	record Entry(@Nullable String rule, @Nullable String methodSecurity, @Nullable String needs, List<String> filters,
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
