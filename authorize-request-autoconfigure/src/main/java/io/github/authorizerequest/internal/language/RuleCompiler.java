package io.github.authorizerequest.internal.language;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.authorizerequest.internal.rule.AuthorityNode;
import io.github.authorizerequest.internal.rule.BeanCallNode;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.FactoryNode;
import io.github.authorizerequest.internal.rule.FixedHierarchy;
import io.github.authorizerequest.internal.rule.InterpretedNode;
import io.github.authorizerequest.internal.rule.IpNode;
import io.github.authorizerequest.internal.rule.IpRange;
import io.github.authorizerequest.internal.rule.Node;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.rule.SecuritySetup;
import io.github.authorizerequest.internal.rule.StateNode;
import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.BooleanLiteral;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * Turns a checked rule into a tree of nodes. What it does not recognize goes to Spring's
 * evaluator.
 */
record RuleCompiler(SecuritySetup setup, BeanFactory beans, Map<SpelNode, List<String>> fixedArguments) {

	Node compile(SpelExpression expression) {
		Node parts = compile(expression.getAST());
		// An application's expression handler makes one context for the whole rule.
		return (this.setup.handler() != null) ? new InterpretedNode(expression, this.setup, this.beans, parts) : parts;
	}

	private Node compile(SpelNode node) {
		if (node instanceof OpAnd || node instanceof OpOr) {
			return new Node.Junction(node instanceof OpOr,
					Syntax.operands(node).stream().map(this::compile).toArray(Node[]::new));
		}
		if (node instanceof OperatorNot) {
			return new Node.Not(compile(node.getChild(0)));
		}
		Node compiled = (this.setup.handler() == null) ? knownForm(node) : null;
		return (compiled != null) ? compiled : interpreted(node);
	}

	private @Nullable Node knownForm(SpelNode node) {
		if (node instanceof BooleanLiteral literal) {
			return new Node.Constant(Boolean.TRUE.equals(literal.getLiteralValue().getValue()));
		}
		if (node instanceof MethodReference || node instanceof PropertyOrFieldReference) {
			return function(node);
		}
		boolean callsBean = node instanceof CompoundExpression && node.getChildCount() == 2
				&& node.getChild(0) instanceof BeanReference && node.getChild(1) instanceof MethodReference call
				&& !call.isNullSafe();
		return callsBean ? beanCall(node) : null;
	}

	private @Nullable Node function(SpelNode call) {
		List<String> fixed = (call.getChildCount() == 0) ? List.of() : this.fixedArguments.get(call);
		if (fixed == null) {
			return null;
		}
		String[] names = fixed.toArray(String[]::new);
		if (call instanceof MethodReference method && method.getName().equals("hasIpAddress")) {
			return new IpNode(call, Objects.requireNonNull(IpRange.parse(names[0])));
		}
		RootFunction function = RootFunction.of(call);
		if (function == null) {
			return null;
		}
		FixedHierarchy hierarchy = this.setup.fixedHierarchy();
		if (this.setup.factoryIsBean() || function.needsAll() || (function.takesNames() && hierarchy == null)) {
			return new FactoryNode(call, this.setup, function, names);
		}
		if (function.takesNames()) {
			String prefix = function.takesRoles() ? this.setup.rolePrefix() : "";
			return new AuthorityNode(call, Objects.requireNonNull(hierarchy),
					Arrays.stream(this.setup.normalize(function, names)).map(prefix::concat).toArray(String[]::new));
		}
		boolean constant = function == RootFunction.PERMIT_ALL || function == RootFunction.DENY_ALL;
		return constant ? new Node.Constant(function == RootFunction.PERMIT_ALL) : new StateNode(call, function);
	}

	private @Nullable Node beanCall(SpelNode node) {
		SpelNode call = node.getChild(1);
		BeanCallNode.Argument[] arguments = new BeanCallNode.Argument[call.getChildCount()];
		for (int i = 0; i < arguments.length; i++) {
			BeanCallNode.Argument argument = argument(call.getChild(i));
			if (argument == null) {
				return null;
			}
			arguments[i] = argument;
		}
		return new BeanCallNode(node, this.beans, arguments, interpreted(node));
	}

	private static BeanCallNode.@Nullable Argument argument(SpelNode node) {
		if (node instanceof Literal literal) {
			Object value = literal.getLiteralValue().getValue();
			return (evaluation) -> value;
		}
		if (node instanceof VariableReference variable && !Syntax.isBuiltIn(variable)) {
			String name = Syntax.variableName(variable);
			return (evaluation) -> evaluation.variables().value(name);
		}
		return switch (node.toStringAST()) {
			case "authentication" -> Evaluation::authentication;
			case "authentication.name" -> (evaluation) -> evaluation.authentication().getName();
			case "principal" -> (evaluation) -> evaluation.authentication().getPrincipal();
			case "request" -> (evaluation) -> evaluation.context().getRequest();
			default -> null;
		};
	}

	private InterpretedNode interpreted(SpelNode node) {
		return new InterpretedNode(Syntax.expression(node), this.setup, this.beans, null);
	}

}
