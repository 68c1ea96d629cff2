package io.github.authorizerequest;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.Snapshot.Entry;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import io.github.authorizerequest.internal.snapshot.RouteNote.Clause;

/**
 * Shows today's map with only what a file of format 3 can hold.
 */
final class Format3 {

	// 0.3.0 could not judge such a constant until its lazy bean had been created.
	private static final Pattern UNREAD_CONSTANT = Pattern
		.compile("\\bhas\\w+\\([^()]*@[\\w$']++\\??\\.[\\w$]++\\s*[,)]");

	private Format3() {
	}

	/**
	 * Adds the routes that the file cannot speak for to those that are not compared.
	 */
	static Snapshot today(Snapshot stored, AccessMap map, Set<String> uncompared) {
		Snapshot now = Snapshot.of(map);
		Map<String, Entry> entries = new LinkedHashMap<>();
		now.routes().forEach((name, entry) -> {
			Entry old = stored.routes().get(name);
			if (old != null && (wasUnread(old, entry) || lackedColumn(old, entry))) {
				uncompared.add(name);
				entries.put(name,
						new Entry(entry.rule(), entry.methodSecurity(), old.needs(), List.of(), old.verdicts()));
			}
			else {
				entries.put(name,
						new Entry(entry.rule(), entry.methodSecurity(), entry.needs(), List.of(), entry.verdicts()));
			}
		});
		return new Snapshot(stored.format(), now.callers(), List.of(), entries);
	}

	private static boolean wasUnread(Entry old, Entry now) {
		return UNREAD_CONSTANT.matcher(String.valueOf(old.needs())).find()
				&& !UNREAD_CONSTANT.matcher(String.valueOf(now.needs())).find()
				&& now.verdict(AccessMap.ANONYMOUS) != Verdict.ALLOWED
				&& now.verdict(AccessMap.AUTHENTICATED) != Verdict.ALLOWED
				&& Stream.concat(old.verdicts().keySet().stream(), now.verdicts().keySet().stream())
					.allMatch((caller) -> old.verdict(caller) == Verdict.DEPENDS
							|| old.verdict(caller) == now.verdict(caller));
	}

	// Once the bean was there, 0.3.0 named the role in the needs, and gave it no column.
	private static boolean lackedColumn(Entry old, Entry now) {
		String needs = old.needs();
		return needs != null && UNREAD_CONSTANT.matcher(String.valueOf(old.rule())).find()
				&& !old.verdicts().equals(now.verdicts())
				&& (now.needs() == null || StoredNeeds.of(needs).equals(StoredNeeds.of(now.needs())))
				&& now.verdicts().entrySet().containsAll(old.verdicts().entrySet())
				&& now.verdicts()
					.keySet()
					.stream()
					.allMatch((caller) -> old.verdicts().containsKey(caller) || OlderFormats.names(needs, caller));
	}

	/**
	 * Up to format 3, the cells of a route for GET said nothing of HEAD.
	 */
	static AccessMap withoutHead(AccessMap map) {
		return new AccessMap(map.callers(), map.routes().stream().map((route) -> {
			Map<String, Access> cells = new LinkedHashMap<>(route.access());
			RouteNote.read(route.note())
				.all(Clause.BY_HEAD)
				.forEach((caller) -> cells.computeIfPresent(caller,
						(key, cell) -> new Access(Verdict.DENIED, cell.handlerRule(), cell.methodSecurity())));
			return new Route(route.verb(), route.path(), route.conditions(), route.handler(), route.rule(),
					route.declaredAt(), route.exempt(), cells, route.kind(), route.methodSecurity(), route.urlRule(),
					route.note());
		}).toList());
	}

}
