package io.github.authorizerequest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.snapshot.PathVariables;
import org.jspecify.annotations.Nullable;

/**
 * Takes apart the needs in a snapshot, such as "/css/** or /js/**: anyone; otherwise:
 * 'ROLE_A'", so that two can be compared by meaning.
 *
 * @param groups the rules with one answer each, in the order in which they are tried
 */
record StoredNeeds(List<Group> groups) {

	static final String OTHERWISE = "otherwise";

	private static final Pattern SCOPE = Pattern
		.compile("[A-Z, ]+|forwarded|in another letter case|with a trailing slash");

	static StoredNeeds of(@Nullable String text) {
		List<Group> groups = new ArrayList<>();
		if (text != null) {
			add("", text, groups);
		}
		return new StoredNeeds(groups);
	}

	private static void add(String scope, String text, List<Group> groups) {
		for (String clause : split(text, "; ")) {
			List<String> halves = split(clause, ": ");
			String label = (halves.size() > 1) ? halves.get(0) : OTHERWISE;
			String answer = (halves.size() > 1) ? clause.substring(label.length() + 2) : clause;
			if (SCOPE.matcher(label).matches()) {
				boolean enclosed = answer.startsWith("(") && answer.endsWith(")") && split(answer, " ").size() == 1;
				add(label, enclosed ? answer.substring(1, answer.length() - 1) : answer, groups);
			}
			else {
				// An expression or a manager may read a pattern's variable by its name.
				boolean named = answer.contains("#") || answer.contains("<");
				groups.add(new Group(scope,
						split(label, " or ").stream()
							.map((each) -> named ? each : PathVariables.unnamed(each))
							.sorted()
							.toList(),
						answer));
			}
		}
	}

	/**
	 * Splits a text, but not between brackets or quotes.
	 */
	private static List<String> split(String text, String separator) {
		List<String> parts = new ArrayList<>();
		int depth = 0;
		int from = 0;
		boolean quoted = false;
		for (int i = 0; i < text.length(); i++) {
			char next = text.charAt(i);
			quoted ^= next == '\'';
			depth += quoted ? 0 : ((next == '(' || next == '{') ? 1 : 0) - ((next == ')' || next == '}') ? 1 : 0);
			if (!quoted && depth == 0 && i >= from && text.startsWith(separator, i)) {
				parts.add(text.substring(from, i));
				from = i + separator.length();
			}
		}
		parts.add(text.substring(from));
		return parts;
	}

	/**
	 * Gives the answer for each part of the route.
	 */
	Map<Part, String> answers() {
		Map<Part, String> answers = new LinkedHashMap<>();
		this.groups.forEach((group) -> group.matchers.forEach((matcher) -> answers.merge(new Part(group.scope, matcher),
				group.answer, (one, other) -> one.equals(other) ? one : one + ", then " + other)));
		return answers;
	}

	/**
	 * Neighbouring URL rules with one answer.
	 *
	 * @param scope the verbs or other requests that meet them, or an empty string
	 * @param matchers what they match, in sorted order
	 * @param answer who passes
	 */
	record Group(String scope, List<String> matchers, String answer) {
	}

	/**
	 * The requests of one scope that one matcher takes.
	 */
	record Part(String scope, String matcher) {
	}

}
