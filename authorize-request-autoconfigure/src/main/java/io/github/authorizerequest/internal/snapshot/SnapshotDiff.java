package io.github.authorizerequest.internal.snapshot;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What changed in meaning between two snapshots, widenings first.
 */
final class SnapshotDiff {

	private final List<String> wider = new ArrayList<>();

	private final List<String> rules = new ArrayList<>();

	private final List<String> narrower = new ArrayList<>();

	private final List<String> other = new ArrayList<>();

	SnapshotDiff(Snapshot before, Snapshot after) {
		after.routes().forEach((route, entry) -> {
			Snapshot.Entry old = before.routes().get(route);
			if (old == null) {
				added(route, entry);
			}
			else {
				compare(route, old, entry);
			}
		});
		absent(before.routes().keySet(), after.routes().keySet())
			.forEach((route) -> this.narrower.add(route + ": route removed"));
		absent(after.callers(), before.callers()).forEach((caller) -> this.other.add(caller + " is a new caller"));
		absent(before.callers(), after.callers())
			.forEach((caller) -> this.other.add(caller + " is no longer a known caller"));
	}

	private static Stream<String> absent(Collection<String> names, Collection<String> from) {
		return names.stream().filter((name) -> !from.contains(name));
	}

	private void added(String route, Snapshot.Entry entry) {
		List<String> open = entry.verdicts()
			.entrySet()
			.stream()
			.filter((cell) -> cell.getValue() != Verdict.DENIED)
			.map((cell) -> cell.getKey() + " " + cell.getValue())
			.toList();
		String change = route + ": new route with " + rule(entry);
		if (open.isEmpty()) {
			this.other.add(change + "; denied to all");
		}
		else {
			this.wider.add(change + "; " + String.join(", ", open));
		}
	}

	private void compare(String route, Snapshot.Entry before, Snapshot.Entry after) {
		// An authority that no rule named gave its holder no more than logging in does.
		Verdict unlisted = before.verdicts().getOrDefault(Snapshot.AUTHENTICATED, Verdict.DENIED);
		after.verdicts().forEach((caller, now) -> {
			Verdict was = before.verdicts().getOrDefault(caller, unlisted);
			if (now != was) {
				((now.compareTo(was) > 0) ? this.wider : this.narrower)
					.add(route + ": " + caller + " was " + was + ", now " + now);
			}
		});
		if (!Objects.equals(before.rule(), after.rule())) {
			this.rules.add(route + ": had " + rule(before) + ", now has " + rule(after));
		}
	}

	private static String rule(Snapshot.Entry entry) {
		return (entry.rule() != null) ? "the rule " + entry.rule().replaceAll("\\s*\\R\\s*", " ") : "no rule";
	}

	/**
	 * Lists the changes, and is empty if there are none.
	 */
	String describe() {
		return section("Wider", this.wider) + section("Changed rules", this.rules) + section("Narrower", this.narrower)
				+ section("Other changes", this.other);
	}

	private static String section(String title, List<String> changes) {
		return changes.isEmpty() ? "" : title + ":\n    " + String.join("\n    ", changes) + "\n\n";
	}

}
