package io.github.authorizerequest.internal.forecast;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Node;
import io.github.authorizerequest.internal.rule.Outcomes;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.core.Authentication;

/**
 * Says what a rule gives a caller in each request. Only with a trial does it call beans,
 * and then part by part, so that one part that needs a request does not hide a denial by
 * another.
 */
public final class RuleForecast {

	private static final Pattern ALTERNATIVE = Pattern
		.compile("has(Any)?(Role|Authority)|permitAll|denyAll|isAuthenticated|isAnonymous");

	private final RuleAuthorizer authorizer;

	private final @Nullable CallerTrial trial;

	public RuleForecast(RuleAuthorizer authorizer, @Nullable CallerTrial trial) {
		this.authorizer = authorizer;
		this.trial = trial;
	}

	public @Nullable CallerTrial trial() {
		return this.trial;
	}

	/**
	 * Takes no caller where the security context would be empty.
	 */
	public Verdict of(Rule rule, @Nullable Authentication caller) {
		Authentication subject = (caller != null) ? caller : Callers.ANONYMOUS;
		CallerTrial trial = this.trial;
		if (!this.authorizer.followsRules()) {
			return Verdict.DEPENDS;
		}
		if (trial == null) {
			return rule.root().foresee(subject).verdict();
		}
		return walk(rule.root(), (leaf) -> attempt(trial, caller, (request) -> {
			Outcomes foreseen = leaf.foresee(subject);
			return foreseen.equals(Outcomes.ANYTHING) ? Outcomes.of(leaf.test(evaluation(rule, subject, request)))
					: foreseen;
		})).verdict();
	}

	/**
	 * Whether the rule only lists who may pass, so that callers with one authority each
	 * show all of it.
	 */
	public boolean isListOfAlternatives(Rule rule) {
		return this.authorizer.followsRules() && isListOfAlternatives(rule.root());
	}

	private static boolean isListOfAlternatives(Node node) {
		if (node instanceof Node.Junction junction) {
			return junction.isOr() && Stream.of(junction.parts()).allMatch(RuleForecast::isListOfAlternatives);
		}
		return !node.foresee(Callers.ANONYMOUS).equals(Outcomes.ANYTHING)
				&& ALTERNATIVE.matcher(node.toString()).lookingAt();
	}

	@SuppressWarnings("unchecked")
	private static Evaluation evaluation(Rule rule, Authentication caller, UnknownRequest request) {
		return new Evaluation(rule, caller, request.standIn(HttpServletRequest.class), request.standIn(Map.class),
				(name) -> {
					throw request.ask();
				});
	}

	private static Outcomes walk(Node node, Function<Node, Outcomes> leaves) {
		if (node instanceof Node.Junction junction) {
			return Outcomes.junction(junction.isOr(), List.of(junction.parts()), (part) -> walk(part, leaves));
		}
		return (node instanceof Node.Not not) ? walk(not.operand(), leaves).not() : leaves.apply(node);
	}

	/**
	 * Any exception but a denial may come from the lack of a request, and so says
	 * nothing.
	 */
	public static Outcomes attempt(CallerTrial trial, @Nullable Authentication caller,
			Function<UnknownRequest, Outcomes> part) {
		return Objects.requireNonNullElse(trial.run(caller, (request) -> {
			try {
				return part.apply(request);
			}
			catch (AccessDeniedException | AuthenticationCredentialsNotFoundException
					| Evaluation.NullResultException ex) {
				return Outcomes.ABORT;
			}
		}), Outcomes.ANYTHING);
	}

}
