package io.github.authorizerequest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.Snapshot.Entry;
import org.jspecify.annotations.Nullable;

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
			Entry old = before.routes().get(route);
			if (old == null) {
				added(route, entry);
			}
			else {
				compareVerdicts(route, old, entry, after.callers().isEmpty());
				compareTexts(route, old, entry, (before.format() == 2) ? "the URL rules " : "the needs ");
			}
		});
		absent(before.routes().keySet(), after.routes().keySet())
			.forEach((route) -> this.narrower.add(route + ": route removed"));
		absent(after.callers(), before.callers()).forEach((caller) -> this.other.add(caller + " is a new caller"));
		absent(before.callers(), after.callers())
			.forEach((caller) -> this.other.add(caller + " is no longer a known caller"));
	}

	private static Stream<String> absent(Collection<String> names, Collection<String> from) {
		Set<String> present = new HashSet<>(from);
		return names.stream().filter((name) -> !present.contains(name));
	}

	private void added(String route, Entry entry) {
		List<String> open = entry.verdicts()
			.entrySet()
			.stream()
			.filter((cell) -> cell.getValue() != Verdict.DENIED)
			.map((cell) -> cell.getKey() + " " + cell.getValue())
			.toList();
		String change = route + ": new route with " + handlerRules(entry);
		if (open.isEmpty()) {
			this.other.add(change + "; denied to all");
		}
		else {
			this.wider.add(change + "; " + String.join(", ", open));
		}
	}

	private void compareVerdicts(String route, Entry before, Entry after, boolean relative) {
		Set<String> callers = new LinkedHashSet<>(after.verdicts().keySet());
		if (relative) {
			callers.addAll(before.verdicts().keySet());
		}
		if (!before.verdicts().containsKey(AccessMap.AUTHENTICATED)) {
			// Nothing tells what a new caller got before.
			callers.retainAll(before.verdicts().keySet());
		}
		for (String caller : callers) {
			Verdict was = before.verdict(caller);
			Verdict now = after.verdict(caller);
			if (now != was) {
				((now.compareTo(was) > 0) ? this.wider : this.narrower)
					.add(route + ": " + caller + " was " + was + ", now " + now);
			}
		}
	}

	private void compareTexts(String route, Entry before, Entry after, String needs) {
		if (!asMethodSecurity(before).equals(asMethodSecurity(after))) {
			this.rules.add(route + ": had " + handlerRules(before) + ", now has " + handlerRules(after));
		}
		if (!Objects.equals(before.needs(), after.needs())) {
			this.rules.add(route + ": had " + needs(before, needs) + ", now has " + needs(after, needs));
		}
	}

	// One expression guards a route alike in either annotation.
	private static String asMethodSecurity(Entry entry) {
		return both((entry.rule() != null) ? "@PreAuthorize(\"" + entry.rule() + "\")" : null, entry.methodSecurity());
	}

	private static String handlerRules(Entry entry) {
		String text = both((entry.rule() != null) ? "the rule " + entry.rule() : null, entry.methodSecurity());
		return text.isEmpty() ? "no rule" : oneLine(text);
	}

	private static String needs(Entry entry, String name) {
		return name + ((entry.needs() != null) ? oneLine(entry.needs()) : "that its verdicts show");
	}

	private static String both(@Nullable String one, @Nullable String other) {
		return Stream.of(one, other).filter(Objects::nonNull).collect(Collectors.joining(" and "));
	}

	private static String oneLine(String text) {
		return text.replaceAll("\\s*\\R\\s*", " ");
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
