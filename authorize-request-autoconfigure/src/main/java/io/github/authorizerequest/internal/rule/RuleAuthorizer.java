package io.github.authorizerequest.internal.rule;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.log.LogMessage;
import org.springframework.expression.spel.SpelEvaluationException;
import org.springframework.expression.spel.SpelMessage;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.ObjectUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * The one way from a rule to a decision, for handlers, URL rules and links alike. A rule
 * that throws never grants.
 */
public final class RuleAuthorizer {

	/** The result of each grant. */
	public static final AuthorizationResult GRANTED = new AuthorizationDecision(true);

	private static final Log logger = LogFactory.getLog(RuleAuthorizer.class);

	private static final Set<SpelMessage> ON_NULL = Set.of(SpelMessage.PROPERTY_OR_FIELD_NOT_READABLE_ON_NULL,
			SpelMessage.METHOD_CALL_ON_NULL_OBJECT_NOT_ALLOWED, SpelMessage.CANNOT_INDEX_INTO_NULL_VALUE);

	private final Supplier<DecisionStrategy> strategy;

	public RuleAuthorizer(Supplier<DecisionStrategy> strategy) {
		this.strategy = SingletonSupplier.of(strategy);
	}

	/**
	 * Creates the strategy, so that an unfit one stops start-up.
	 */
	public void start() {
		this.strategy.get();
	}

	/**
	 * Whether no {@code AccessDecisionManager} can overrule a rule.
	 */
	public boolean followsRules() {
		return this.strategy.get().followsRule();
	}

	/**
	 * Decides a real request, and leaves any exception of the rule in the evaluation.
	 * @throws Variables.BadValueException if the rule reached a missing or malformed
	 * value
	 */
	public AuthorizationResult evaluate(Evaluation evaluation, String subject) {
		try {
			return this.strategy.get().grants(evaluation) ? GRANTED : denied(evaluation, subject);
		}
		catch (Variables.BadValueException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			// An AccessDecisionManager has no other way to deny than to throw.
			if (!(ex instanceof AccessDeniedException) && evaluation.thrown() == null) {
				evaluation.abort(ex);
			}
			AccessDeniedException denial = (ex instanceof AccessDeniedException direct) ? direct
					: evaluation.thrownDenial();
			if (denial instanceof AuthorizationDeniedException denied) {
				evaluation.accept(denied.getAuthorizationResult());
			}
			return denied(evaluation, subject);
		}
	}

	/**
	 * Whether the evaluator stumbled over what an anonymous caller has in the place of a
	 * user: a string for a principal, a token of its own kind, or null.
	 */
	public static boolean needsLogin(Evaluation evaluation) {
		Authentication caller = evaluation.caller();
		if (!Callers.TRUST.isAnonymous(caller) || !(evaluation.thrown() instanceof SpelEvaluationException spel)) {
			return false;
		}
		String about = Arrays.toString(spel.getInserts());
		return ON_NULL.contains(spel.getMessageCode()) || about.contains(caller.getClass().getName())
				|| (about.contains(ObjectUtils.nullSafeClassName(caller.getPrincipal()))
						&& evaluation.failedPart().toLowerCase(Locale.ROOT).contains("principal"));
	}

	/**
	 * Answers a question about a request that nobody has made, and says no if it cannot
	 * tell.
	 */
	public boolean wouldGrant(Evaluation evaluation) {
		try {
			return this.strategy.get().grants(evaluation);
		}
		catch (RuntimeException ex) {
			logger.trace(LogMessage.of(() -> "A link's rule could not be decided: " + LogText.of(ex)));
			return false;
		}
	}

	/**
	 * Denies without asking any rule, and logs why.
	 */
	public static AuthorizationResult refuse(String subject, String reason) {
		logger.debug(LogMessage.of(() -> LogText.of("Denied " + subject + ": " + reason)));
		return Evaluation.DENIED;
	}

	private static AuthorizationResult denied(Evaluation evaluation, String subject) {
		if (logger.isDebugEnabled()) {
			List<String> authorities = evaluation.caller()
				.getAuthorities()
				.stream()
				.map((authority) -> String.valueOf(authority.getAuthority()))
				.toList();
			logger.debug(LogText.of("Denied " + subject + "; rule: " + evaluation.rule().text() + "; failed part: "
					+ evaluation.failedPart() + "; authorities: " + authorities));
		}
		return Objects.requireNonNullElse(evaluation.denial(), Evaluation.DENIED);
	}

}
