package io.github.authorizerequest.internal.forecast;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Node;
import io.github.authorizerequest.internal.rule.Outcomes;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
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

	public static final Outcomes ABORT = new Outcomes(false, false, true);

	private static final Pattern ALTERNATIVE = Pattern
		.compile("has(Any)?(Role|Authority)|permitAll|denyAll|isAuthenticated|isAnonymous");

	private final boolean followsRules;

	private final @Nullable Trial trial;

	public RuleForecast(RuleAuthorizer authorizer, @Nullable Trial trial) {
		// An AccessDecisionManager that may overrule even this rule may overrule any.
		this.followsRules = authorizer.foresee(Rule.denying("denyAll"), Callers.ANONYMOUS) == Verdict.DENIED;
		this.trial = trial;
	}

	public @Nullable Trial trial() {
		return this.trial;
	}

	/**
	 * Takes no caller where the security context would be empty.
	 */
	public Verdict of(Rule rule, @Nullable Authentication caller) {
		Authentication subject = (caller != null) ? caller : Callers.ANONYMOUS;
		Trial trial = this.trial;
		if (!this.followsRules) {
			return Verdict.DEPENDS;
		}
		if (trial == null) {
			return rule.foresee(subject);
		}
		return verdict(walk(rule.root(), (leaf) -> attempt(trial, caller, (request) -> {
			Outcomes foreseen = leaf.foresee(subject);
			return foreseen.equals(Outcomes.ANYTHING) ? Outcomes.of(leaf.test(evaluation(rule, subject, request)))
					: foreseen;
		})));
	}

	public Verdict of(MethodRule rule, @Nullable Authentication caller) {
		return verdict(rule.part().foresee(caller, this.trial));
	}

	/**
	 * Whether the rule only lists who may pass, so that callers with one authority each
	 * show all of it.
	 */
	public boolean isListOfAlternatives(Rule rule) {
		return this.followsRules && isListOfAlternatives(rule.root());
	}

	private static boolean isListOfAlternatives(Node node) {
		if (node instanceof Node.Junction junction) {
			return junction.decisive() && Stream.of(junction.parts()).allMatch(RuleForecast::isListOfAlternatives);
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
			return junction(junction.decisive(), List.of(junction.parts()), (part) -> walk(part, leaves));
		}
		return (node instanceof Node.Not not) ? walk(not.operand(), leaves).not() : leaves.apply(node);
	}

	/**
	 * Joins parts by {@code or} or by {@code and}, and skips those that no request
	 * reaches.
	 */
	public static <T> Outcomes junction(boolean or, List<T> parts, Function<T, Outcomes> authorizer) {
		Outcomes outcomes = Outcomes.of(!or);
		for (T part : parts) {
			if (or ? outcomes.mayFail() : outcomes.mayPass()) {
				outcomes = or ? outcomes.or(authorizer.apply(part)) : outcomes.and(authorizer.apply(part));
			}
		}
		return outcomes;
	}

	/**
	 * Any exception but a denial may come from the lack of a request, and so says
	 * nothing.
	 */
	public static Outcomes attempt(Trial trial, @Nullable Authentication caller,
			Function<UnknownRequest, Outcomes> part) {
		return Objects.requireNonNullElse(trial.run(caller, (request) -> {
			try {
				return part.apply(request);
			}
			catch (AccessDeniedException | AuthenticationCredentialsNotFoundException
					| Evaluation.NullResultException ex) {
				return ABORT;
			}
		}), Outcomes.ANYTHING);
	}

	private static Verdict verdict(Outcomes outcomes) {
		if (!outcomes.mayPass()) {
			return Verdict.DENIED;
		}
		return outcomes.equals(Outcomes.of(true)) ? Verdict.ALLOWED : Verdict.DEPENDS;
	}

}
