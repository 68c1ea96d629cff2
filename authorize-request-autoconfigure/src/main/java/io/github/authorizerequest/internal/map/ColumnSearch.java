package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap.Verdict;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;

/**
 * Asks one of Spring's plain URL rules about hundreds of authorities in a few questions.
 * Such a rule never refuses a caller for holding more, so where a group of authorities
 * together changes nothing, none of them does alone. The rule's hierarchy is hidden, and
 * so a group that does change something is halved.
 */
final class ColumnSearch {

	/** After the anonymous and the authenticated caller. */
	private static final int FIRST_AUTHORITY = 2;

	private final List<GrantedAuthority> authorities = new ArrayList<>();

	private final Map<String, Integer> indexes = new HashMap<>();

	// What mattered to the last rule that named the same authorities.
	private final Map<Set<String>, Guess> guesses = new HashMap<>();

	ColumnSearch(List<@Nullable Authentication> callers) {
		for (Authentication caller : callers.subList(FIRST_AUTHORITY, callers.size())) {
			GrantedAuthority authority = Objects.requireNonNull(caller).getAuthorities().iterator().next();
			this.indexes.put(String.valueOf(authority.getAuthority()), this.authorities.size());
			this.authorities.add(authority);
		}
	}

	ColumnVerdicts judge(UrlQuestion question, @Nullable Authentication anonymous) {
		Guess guess = this.guesses.computeIfAbsent(question.named(),
				(named) -> guess(named.stream().map(this.indexes::get).collect(Collectors.toSet())));
		Map<Integer, Verdict> found = new HashMap<>();
		guess.likely.forEach((index) -> search(question, List.of(index), found));
		if (question.repeat(guess.holdingOthers) != question.loggedIn()) {
			search(question, guess.others, found);
			this.guesses.put(question.named(), guess(found.keySet()));
		}
		Map<Integer, Verdict> columns = new HashMap<>(Map.of(0, question.repeat(anonymous)));
		found.forEach((index, verdict) -> columns.put(FIRST_AUTHORITY + index, verdict));
		return ColumnVerdicts.of(FIRST_AUTHORITY + this.authorities.size(), question.loggedIn(), columns);
	}

	private void search(UrlQuestion question, List<Integer> group, Map<Integer, Verdict> found) {
		Verdict verdict = group.isEmpty() ? question.loggedIn() : question.repeat(holding(group));
		if (verdict != question.loggedIn() && group.size() == 1) {
			found.put(group.get(0), verdict);
		}
		else if (verdict != question.loggedIn()) {
			search(question, group.subList(0, group.size() / 2), found);
			search(question, group.subList(group.size() / 2, group.size()), found);
		}
	}

	private Guess guess(Set<Integer> likely) {
		List<Integer> others = new ArrayList<>(this.indexes.values());
		others.removeAll(likely);
		return new Guess(List.copyOf(likely), others, holding(others));
	}

	private Authentication holding(List<Integer> group) {
		List<GrantedAuthority> held = new ArrayList<>(group.size());
		group.forEach((index) -> held.add(this.authorities.get(index)));
		return Columns.holding(held);
	}

	private record Guess(List<Integer> likely, List<Integer> others, Authentication holdingOthers) {
	}

}
