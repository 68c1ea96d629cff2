package io.github.authorizerequest.internal.language;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

import io.github.authorizerequest.internal.rule.LogText;

/**
 * Stops start-up, with each problem in its message.
 */
public final class InvalidRulesException extends IllegalStateException {

	private static final long serialVersionUID = 1L;

	public InvalidRulesException(Collection<Problem> problems) {
		super(describe(problems));
	}

	private static String describe(Collection<Problem> problems) {
		Map<String, Set<String>> bySubject = new TreeMap<>();
		for (Problem problem : problems) {
			bySubject.computeIfAbsent(problem.subject(), (subject) -> new LinkedHashSet<>()).add(problem.describe());
		}
		StringBuilder text = new StringBuilder().append(bySubject.size())
			.append((bySubject.size() == 1) ? " @AuthorizeRequest rule" : " @AuthorizeRequest rules")
			.append(" cannot be enforced:");
		bySubject.forEach((subject, found) -> text.append("\n\n")
			.append(LogText.of(subject))
			.append('\n')
			.append(String.join("\n", found)));
		return text.toString();
	}

}
