package io.github.authorizerequest.internal.voting;

import io.github.authorizerequest.internal.expression.Evaluation;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.ConfigAttribute;

/**
 * Carries a rule, and the request's variables with it, through a manager to our voter.
 */
@SuppressWarnings({ "deprecation", "serial" })
record RuleAttribute(Evaluation evaluation) implements ConfigAttribute {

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
