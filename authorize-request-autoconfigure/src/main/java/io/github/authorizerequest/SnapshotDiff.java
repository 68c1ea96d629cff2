package io.github.authorizerequest;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.RouteChange.Direction;
import io.github.authorizerequest.Snapshot.Entry;

import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/**
 * What changed in meaning between two snapshots: one entry for each route, widenings
 * first.
 */
final class SnapshotDiff {

	private final MultiValueMap<Direction, String> entries = new LinkedMultiValueMap<>();

	SnapshotDiff(Snapshot before, Snapshot after) {
		changed("each route", new RouteChange(before.filters(), after.filters()));
		after.routes().forEach((route, entry) -> {
			Entry old = before.routes().get(route);
			if (old == null) {
				added(route, entry);
			}
			else {
				changed(route, new RouteChange(old, entry, after.callers().isEmpty()));
			}
		});
		absent(before.routes().keySet(), after.routes().keySet())
			.forEach((route) -> this.entries.add(Direction.NARROWER, route + ": route removed"));
		absent(after.callers(), before.callers())
			.forEach((caller) -> this.entries.add(Direction.NONE, caller + " is a new caller"));
		absent(before.callers(), after.callers())
			.forEach((caller) -> this.entries.add(Direction.NONE, caller + " is no longer a known caller"));
	}

	private static Stream<String> absent(Collection<String> names, Collection<String> from) {
		Set<String> present = new HashSet<>(from);
		return names.stream().filter((name) -> !present.contains(name));
	}

	private void changed(String route, RouteChange change) {
		if (!change.clauses().isEmpty()) {
			this.entries.add(change.direction(), route + ": " + String.join("; ", change.clauses()));
		}
	}

	private void added(String route, Entry entry) {
		List<String> open = entry.verdicts()
			.entrySet()
			.stream()
			.filter((cell) -> cell.getValue() != Verdict.DENIED)
			.map((cell) -> cell.getKey() + " " + cell.getValue())
			.toList();
		this.entries.add(open.isEmpty() ? Direction.NONE : Direction.WIDER,
				route + ": new route with " + RouteChange.handlerRules(entry) + "; "
						+ (open.isEmpty() ? "denied to all" : String.join(", ", open)));
	}

	/**
	 * Lists the changes, and is empty if there are none.
	 */
	String describe() {
		return Stream.of(Direction.values())
			.filter(this.entries::containsKey)
			.map((direction) -> this.entries.getOrDefault(direction, List.of())
				.stream()
				.map((entry) -> "    " + entry.replaceAll("\\s*\\R\\s*", " ") + "\n")
				.collect(Collectors.joining("", direction.title + ":\n", "\n")))
			.collect(Collectors.joining());
	}

}
