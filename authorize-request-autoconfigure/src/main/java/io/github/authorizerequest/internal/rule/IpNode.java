package io.github.authorizerequest.internal.rule;

import org.springframework.expression.spel.SpelNode;

/**
 * A {@code hasIpAddress} test with a literal range.
 */
public final class IpNode extends Node.Leaf {

	private final IpRange range;

	public IpNode(SpelNode source, IpRange range) {
		super(source);
		this.range = range;
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return this.range.contains(evaluation.context().getRequest().getRemoteAddr());
	}

}
