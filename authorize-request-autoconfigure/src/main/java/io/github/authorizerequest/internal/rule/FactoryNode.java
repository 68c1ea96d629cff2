package io.github.authorizerequest.internal.rule;

import org.springframework.expression.spel.SpelNode;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * A test that asks the factory for a manager each time, as Spring's root does.
 */
public final class FactoryNode extends Node.Leaf {

	private final SecuritySetup setup;

	private final RootFunction function;

	private final String[] names;

	public FactoryNode(SpelNode source, SecuritySetup setup, RootFunction function, String[] names) {
		super(source);
		this.setup = setup;
		this.function = function;
		this.names = names;
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return evaluation
			.accept(evaluation.once(this, () -> manager().authorize(evaluation::authentication, evaluation.context())));
	}

	@Override
	public boolean readsCallerAlone() {
		return true;
	}

	private AuthorizationManager<RequestAuthorizationContext> manager() {
		return this.setup.manager(this.function, this.names.clone());
	}

}
