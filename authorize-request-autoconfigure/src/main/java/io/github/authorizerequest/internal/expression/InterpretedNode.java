package io.github.authorizerequest.internal.expression;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.expression.BeanResolver;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * A part of a rule, parsed once, that Spring's evaluator decides.
 */
final class InterpretedNode extends Node.Leaf {

	private final SpelExpression expression;

	private final SecuritySetup setup;

	private final BeanResolver beans;

	InterpretedNode(SpelExpression expression, SecuritySetup setup, BeanFactory beans) {
		super(expression.getAST());
		this.expression = expression;
		this.setup = setup;
		this.beans = new BeanFactoryResolver(beans);
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return passes(evaluation, this.beans);
	}

	boolean passes(Evaluation evaluation, BeanResolver beans) {
		return evaluation.truthOf(this.expression.getValue(new RuleContext(this.setup, evaluation, beans)));
	}

}
