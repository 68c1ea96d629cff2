package io.github.authorizerequest.internal.rule;

/**
 * Has the last word on a rule: the rule itself, or an {@code AccessDecisionManager}.
 */
@FunctionalInterface
public interface DecisionStrategy {

	/** Asks the rule and nothing else. */
	DecisionStrategy DIRECT = (evaluation) -> evaluation.grants(evaluation.caller());

	/**
	 * Denies by returning false or by throwing.
	 */
	boolean grants(Evaluation evaluation);

	/**
	 * Whether the answer is always the rule's own.
	 */
	default boolean followsRule() {
		return true;
	}

}
