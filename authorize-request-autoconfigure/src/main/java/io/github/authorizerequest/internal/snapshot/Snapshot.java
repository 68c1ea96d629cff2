package io.github.authorizerequest.internal.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * What an access map means, without the names that a refactoring changes.
 */
record Snapshot(List<String> callers, Map<String, Entry> routes) {

	static final String AUTHENTICATED = "authenticated";

	static Snapshot of(List<String> callers, List<MappedRoute> mapped) {
		Map<String, Entry> routes = new LinkedHashMap<>();
		for (MappedRoute route : mapped) {
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			route.cells().forEach((caller, cell) -> verdicts.put(caller, cell.verdict()));
			Entry entry = new Entry((route.rule() != null) ? route.rule().strip() : null, verdicts);
			String name = route.name();
			String key = name;
			for (int copy = 2; routes.putIfAbsent(key, entry) != null; copy++) {
				key = name + " (" + copy + ")";
			}
		}
		return new Snapshot(callers, routes);
	}

	record Entry(@Nullable String rule, Map<String, Verdict> verdicts) {

	}

}
