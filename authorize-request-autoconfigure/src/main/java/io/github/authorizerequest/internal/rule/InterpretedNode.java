package io.github.authorizerequest.internal.rule;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.expression.BeanResolver;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * A part of a rule, parsed once, that Spring's evaluator decides.
 */
public final class InterpretedNode extends Node.Leaf {

	private final SpelExpression expression;

	private final SecuritySetup setup;

	private final BeanResolver beans;

	private final boolean readsCallerAlone;

	private final @Nullable Node inParts;

	/**
	 * A node that holds a whole rule takes that rule in parts too, so that those which
	 * read the caller can be tested alone.
	 */
	public InterpretedNode(SpelExpression expression, SecuritySetup setup, BeanFactory beans, @Nullable Node inParts) {
		super(expression.getAST());
		this.expression = expression;
		this.setup = setup;
		this.beans = new BeanFactoryResolver(beans);
		this.readsCallerAlone = CallerReads.only(expression.getAST());
		this.inParts = inParts;
	}

	@Override
	public boolean readsCallerAlone() {
		return this.readsCallerAlone;
	}

	@Override
	public Outcomes testCaller(Evaluation evaluation) {
		return (this.inParts != null) ? this.inParts.testCaller(evaluation) : super.testCaller(evaluation);
	}

	@Override
	public Node inParts() {
		return (this.inParts != null) ? this.inParts : this;
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return passes(evaluation, this.beans);
	}

	boolean passes(Evaluation evaluation, BeanResolver beans) {
		return evaluation.truthOf(this.expression.getValue(new RuleContext(this.setup, evaluation, beans)));
	}

}
