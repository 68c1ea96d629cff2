package io.github.authorizerequest.internal.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * What an access map means, without the names that a refactoring changes.
 */
record Snapshot(List<String> callers, Map<String, Entry> routes) {

	static Snapshot of(AccessMap map) {
		Map<String, Entry> routes = new LinkedHashMap<>();
		for (AccessMap.Route route : map.routes()) {
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			route.access().forEach((caller, access) -> verdicts.put(caller, access.verdict()));
			Entry entry = new Entry((route.rule() != null) ? route.rule().strip() : null, verdicts);
			String name = (route.verb() + " " + route.path() + " " + route.conditions()).strip();
			String key = name;
			for (int copy = 2; routes.putIfAbsent(key, entry) != null; copy++) {
				key = name + " (" + copy + ")";
			}
		}
		return new Snapshot(map.callers(), routes);
	}

	record Entry(@Nullable String rule, Map<String, Verdict> verdicts) {

	}

}
