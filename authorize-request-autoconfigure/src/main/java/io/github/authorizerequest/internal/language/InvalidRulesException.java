package io.github.authorizerequest.internal.language;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.rule.LogText;

/**
 * Stops start-up, with each problem in its message.
 */
public final class InvalidRulesException extends StartupFailure {

	private static final long serialVersionUID = 1L;

	public InvalidRulesException(Collection<Problem> problems) {
		this(problems, List.of());
	}

	/**
	 * Also takes the handlers that must have a rule, and have none.
	 */
	public InvalidRulesException(Collection<Problem> problems, Collection<String> withoutRule) {
		super((describe(problems) + "\n\n" + list(withoutRule)).strip(), action(problems, withoutRule));
	}

	private static String action(Collection<Problem> problems, Collection<String> withoutRule) {
		String correct = "Correct each of them. The application does not start with a rule that it cannot enforce.\n";
		String annotate = "Give each handler a rule, or @AuthorizeRequest(\"permitAll\") if it is public. Method security does not count. "
				+ "Name other libraries' packages in authorize-request.exempt-packages.";
		return ((problems.isEmpty() ? "" : correct) + (withoutRule.isEmpty() ? "" : annotate)).strip();
	}

	private static String list(Collection<String> handlers) {
		return handlers.isEmpty() ? "" : handlers.size() + ((handlers.size() == 1) ? " handler has" : " handlers have")
				+ " no rule, and authorize-request.unannotated is fail:\n"
				+ handlers.stream().map((handler) -> "\n    " + LogText.of(handler)).collect(Collectors.joining());
	}

	private static String describe(Collection<Problem> problems) {
		if (problems.isEmpty()) {
			return "";
		}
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
