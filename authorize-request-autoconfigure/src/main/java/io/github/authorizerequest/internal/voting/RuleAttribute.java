package io.github.authorizerequest.internal.voting;

import io.github.authorizerequest.internal.rule.Evaluation;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.ConfigAttribute;

/**
 * Carries a rule, and the request's variables with it, through a manager to our voter,
 * and tells afterwards whether it got there.
 */
@SuppressWarnings({ "deprecation", "serial" })
final class RuleAttribute implements ConfigAttribute {

	final Evaluation evaluation;

	/** Whether our voter was asked if it supports this attribute. */
	boolean shown;

	/** Whether no other voter could outvote ours. */
	boolean unopposed;

	/** Whether our voter was asked for its vote. */
	boolean voted;

	RuleAttribute(Evaluation evaluation) {
		this.evaluation = evaluation;
	}

	/**
	 * Gives no text, as the contract asks of an expression, so that no other voter takes
	 * the rule for a role.
	 */
	@Override
	@SuppressWarnings("NullAway")
	public @Nullable String getAttribute() {
		return null;
	}

	@Override
	public String toString() {
		return this.evaluation.rule().text();
	}

}
