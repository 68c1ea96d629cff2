package io.github.authorizerequest.internal.rule;

import org.springframework.expression.spel.SpelNode;
import org.springframework.security.core.Authentication;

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
		return holds(evaluation.authentication());
	}

	@Override
	public boolean readsCallerAlone() {
		return true;
	}

	private boolean holds(Authentication caller) {
		return switch (this.state) {
			case AUTHENTICATED -> Callers.TRUST.isAuthenticated(caller);
			case FULLY_AUTHENTICATED -> Callers.TRUST.isFullyAuthenticated(caller);
			case REMEMBER_ME -> Callers.TRUST.isRememberMe(caller);
			case ANONYMOUS -> Callers.TRUST.isAnonymous(caller);
			default -> throw new IllegalStateException(this.state + " is not a state");
		};
	}

}
