package io.github.authorizerequest.internal.rule;

import org.springframework.expression.spel.SpelNode;

/**
 * A test of how the caller logged in.
 */
public final class StateNode extends Node.Leaf {

	private final RootFunction state;

	public StateNode(SpelNode source, RootFunction state) {
		super(source);
		this.state = state;
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return this.state.isStateOf(evaluation.authentication(), Callers.TRUST);
	}

	@Override
	public boolean readsCallerAlone() {
		return true;
	}

}
