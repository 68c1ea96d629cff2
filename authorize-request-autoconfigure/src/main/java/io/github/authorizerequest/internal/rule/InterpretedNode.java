package io.github.authorizerequest.internal.rule;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.expression.BeanResolver;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * A part of a rule, parsed once, that Spring's evaluator decides.
 */
public final class InterpretedNode extends Node.Leaf {

	private final SpelExpression expression;

	private final SecuritySetup setup;

	private final BeanResolver beans;

	private final boolean readsCallerAlone;

	// Under an application's expression handler, one node holds the whole rule.
	private final @Nullable Node inParts;

	public InterpretedNode(SpelExpression expression, SecuritySetup setup, BeanFactory beans) {
		super(expression.getAST());
		this.expression = expression;
		this.setup = setup;
		this.beans = new BeanFactoryResolver(beans);
		SpelNode source = expression.getAST();
		this.readsCallerAlone = CallerReads.only(source);
		if (source instanceof OpAnd || source instanceof OpOr || source instanceof OperatorNot) {
			Node[] parts = Syntax.operands(source)
				.stream()
				.map((part) -> new InterpretedNode(Syntax.expression(part), setup, beans))
				.toArray(Node[]::new);
			this.inParts = (source instanceof OperatorNot) ? new Node.Not(parts[0])
					: new Node.Junction(source instanceof OpOr, parts);
		}
		else {
			this.inParts = null;
		}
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
	boolean passes(Evaluation evaluation) {
		return passes(evaluation, this.beans);
	}

	boolean passes(Evaluation evaluation, BeanResolver beans) {
		return evaluation.truthOf(this.expression.getValue(new RuleContext(this.setup, evaluation, beans)));
	}

}
