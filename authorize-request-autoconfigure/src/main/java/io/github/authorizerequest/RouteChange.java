package io.github.authorizerequest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.Snapshot.Entry;
import io.github.authorizerequest.StoredNeeds.Part;
import org.jspecify.annotations.Nullable;

import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/**
 * What changed in one route, as clauses for a reader.
 */
final class RouteChange {

	private static final int SHORT = 100;

	private final List<String> clauses = new ArrayList<>();

	private Direction direction = Direction.NARROWER;

	RouteChange(Entry before, Entry after, boolean relative) {
		compareVerdicts(before, after, relative);
		boolean explained = !this.clauses.isEmpty();
		// One expression guards a route alike in either annotation.
		boolean sameRule = asMethodSecurity(before).equals(asMethodSecurity(after));
		if (!sameRule) {
			add(Direction.UNKNOWN, difference("had %s, now has %s", handlerRules(before), handlerRules(after)));
		}
		if (!StoredNeeds.of(before.needs()).equals(StoredNeeds.of(after.needs()))) {
			compareNeeds(before, after, sameRule && !(explained && after.needs() == null));
		}
		compareFilters(before.filters(), after.filters());
	}

	/**
	 * The change to the filters that run for all routes.
	 */
	RouteChange(List<String> before, List<String> after) {
		compareFilters(before, after);
	}

	private void compareVerdicts(Entry before, Entry after, boolean relative) {
		Set<String> callers = new LinkedHashSet<>(after.verdicts().keySet());
		if (relative) {
			callers.addAll(before.verdicts().keySet());
		}
		if (!before.verdicts().containsKey(AccessMap.AUTHENTICATED)) {
			// Nothing tells what a new caller got before.
			callers.retainAll(before.verdicts().keySet());
		}
		// Whoever changes as anyone logged in does goes without saying.
		if (callers.contains(AccessMap.AUTHENTICATED)) {
			callers.removeIf((caller) -> !caller.equals(AccessMap.ANONYMOUS) && !caller.equals(AccessMap.AUTHENTICATED)
					&& Stream.of(before, after)
						.allMatch((entry) -> entry.verdict(caller) == entry.verdict(AccessMap.AUTHENTICATED)));
		}
		for (Direction toward : List.of(Direction.WIDER, Direction.NARROWER)) {
			for (String caller : callers) {
				Verdict was = before.verdict(caller);
				Verdict now = after.verdict(caller);
				if (now != was && (now.compareTo(was) > 0) == (toward == Direction.WIDER)) {
					add(toward, caller + " was " + was + ", now " + now);
				}
			}
		}
	}

	/**
	 * A changed answer is left out where an earlier clause has said as much.
	 */
	private void compareNeeds(Entry before, Entry after, boolean answersToo) {
		Map<Part, String> old = StoredNeeds.of(needs(before)).answers();
		Map<Part, String> now = StoredNeeds.of(needs(after)).answers();
		Set<Part> parts = new LinkedHashSet<>(old.keySet());
		parts.addAll(now.keySet());
		Set<String> opened = new HashSet<>();
		// Words from the verdicts spell a role in another way than stored needs do.
		boolean comparable = (before.needs() != null && after.needs() != null) || old.keySet().equals(now.keySet());
		MultiValueMap<String, String> scopes = new LinkedMultiValueMap<>();
		for (Part part : parts) {
			String was = old.get(part);
			String is = now.get(part);
			String subject = part.matcher().equals(StoredNeeds.OTHERWISE) ? "it" : part.matcher();
			if (was == null || is == null) {
				String clause = subject
						+ ((is != null) ? " now lets in " + is : " no longer has a rule that lets in " + was);
				scopes.add(clause, part.scope());
				if ("anyone".equals(is)) {
					opened.add(clause);
				}
			}
			else if (answersToo && comparable && !was.equals(is)) {
				scopes.add(subject + difference(" let in %s, now lets in %s", was, is), part.scope());
			}
		}
		scopes.forEach((clause, where) -> add(opened.contains(clause) ? Direction.WIDER : Direction.UNKNOWN,
				where.contains("") ? clause : clause + " (" + String.join(", ", where) + ")"));
		if (this.clauses.isEmpty()) {
			add(Direction.UNKNOWN, old.equals(now) && before.needs() != null && after.needs() != null
					? "its URL rules are tried in another order" : "its URL rules changed");
		}
	}

	private void compareFilters(List<String> before, List<String> after) {
		before.stream()
			.filter((filter) -> !after.contains(filter))
			.forEach((filter) -> add(Direction.WIDER, "no longer passes the filter " + filter));
		after.stream()
			.filter((filter) -> !before.contains(filter))
			.forEach((filter) -> add(Direction.UNKNOWN, "now passes the filter " + filter));
	}

	private void add(Direction toward, String clause) {
		this.direction = Collections.min(List.of(this.direction, toward));
		this.clauses.add(clause);
	}

	// A file holds the needs only where the verdicts do not show them.
	private static String needs(Entry entry) {
		if (entry.needs() != null) {
			return entry.needs();
		}
		if (entry.verdict(AccessMap.AUTHENTICATED) == Verdict.ALLOWED) {
			return (entry.verdict(AccessMap.ANONYMOUS) == Verdict.ALLOWED) ? "anyone" : "anyone logged in";
		}
		List<String> allowed = entry.verdicts()
			.keySet()
			.stream()
			.filter((caller) -> entry.verdict(caller) == Verdict.ALLOWED)
			.toList();
		return allowed.isEmpty() ? "nobody" : String.join(" or ", allowed);
	}

	private static String asMethodSecurity(Entry entry) {
		return both((entry.rule() != null) ? "@PreAuthorize(\"" + entry.rule() + "\")" : null, entry.methodSecurity());
	}

	static String handlerRules(Entry entry) {
		String text = both((entry.rule() != null) ? "the rule " + entry.rule() : null, entry.methodSecurity());
		return text.isEmpty() ? "no rule" : text;
	}

	private static String both(@Nullable String one, @Nullable String other) {
		return Stream.of(one, other).filter(Objects::nonNull).collect(Collectors.joining(" and "));
	}

	/**
	 * Of two long texts, it shows only the words that differ, and their neighbours.
	 */
	private static String difference(String sentence, String before, String after) {
		if (Math.max(before.length(), after.length()) <= SHORT) {
			return sentence.formatted(before, after);
		}
		List<String> old = List.of(before.split(" "));
		List<String> now = List.of(after.split(" "));
		int shorter = Math.min(old.size(), now.size());
		int start = (int) IntStream.range(0, shorter).takeWhile((i) -> old.get(i).equals(now.get(i))).count();
		int end = (int) IntStream.range(0, shorter - start)
			.takeWhile((i) -> old.get(old.size() - 1 - i).equals(now.get(now.size() - 1 - i)))
			.count();
		Function<List<String>, String> middle = (words) -> ((start > 2) ? "... " : "")
				+ String.join(" ", words.subList(Math.max(0, start - 2), words.size() - Math.max(0, end - 2)))
				+ ((end > 2) ? " ..." : "");
		return sentence.formatted(middle.apply(old), middle.apply(now));
	}

	List<String> clauses() {
		return this.clauses;
	}

	Direction direction() {
		return this.direction;
	}

	/**
	 * Which way access has changed, the most urgent first.
	 */
	enum Direction {

		WIDER("Wider"), UNKNOWN("Changed rules"), NARROWER("Narrower"), NONE("Other changes");

		final String title;

		Direction(String title) {
			this.title = title;
		}

	}

}
