package io.github.authorizerequest.internal.rule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import org.springframework.expression.ExpressionParser;
import org.springframework.expression.spel.SpelCompilerMode;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.SpelParserConfiguration;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpEQ;
import org.springframework.expression.spel.ast.OpGE;
import org.springframework.expression.spel.ast.OpGT;
import org.springframework.expression.spel.ast.OpLE;
import org.springframework.expression.spel.ast.OpLT;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorBetween;
import org.springframework.expression.spel.ast.OperatorInstanceof;
import org.springframework.expression.spel.ast.OperatorMatches;
import org.springframework.expression.spel.ast.SpelNodeImpl;
import org.springframework.expression.spel.ast.StringLiteral;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/**
 * Reads shapes in Spring's syntax tree.
 */
public final class Syntax {

	/** Keeps Spring from compiling, whatever the system property says. */
	public static final SpelParserConfiguration UNCOMPILED = new SpelParserConfiguration(SpelCompilerMode.OFF, null);

	/** Parses an expression that is never compiled to bytecode. */
	public static final ExpressionParser PARSER = new SpelExpressionParser(UNCOMPILED);

	private static final Set<Class<?>> COMPARISONS = Set.of(OpEQ.class, OpNE.class, OpLT.class, OpLE.class, OpGT.class,
			OpGE.class, OperatorMatches.class, OperatorInstanceof.class, OperatorBetween.class);

	private Syntax() {
	}

	public static List<SpelNode> children(SpelNode node) {
		List<SpelNode> children = new ArrayList<>(node.getChildCount());
		for (int i = 0; i < node.getChildCount(); i++) {
			children.add(node.getChild(i));
		}
		return children;
	}

	/**
	 * The children, with a chain of {@code and} or of {@code or} as one flat list. Spring
	 * nests such a chain to the left, as deep as it is long.
	 */
	public static List<SpelNode> operands(SpelNode node) {
		if (!(node instanceof OpAnd || node instanceof OpOr)) {
			return children(node);
		}
		Deque<SpelNode> operands = new ArrayDeque<>();
		SpelNode left = node;
		while (left.getClass() == node.getClass()) {
			operands.addFirst(left.getChild(1));
			left = left.getChild(0);
		}
		operands.addFirst(left);
		return List.copyOf(operands);
	}

	public static @Nullable String string(SpelNode node) {
		return (node instanceof StringLiteral literal) ? (String) literal.getLiteralValue().getValue() : null;
	}

	/**
	 * The step of a chain that gives its value, or any other node itself.
	 */
	public static SpelNode last(SpelNode node) {
		return (node instanceof CompoundExpression) ? node.getChild(node.getChildCount() - 1) : node;
	}

	public static boolean isComparison(SpelNode node) {
		return COMPARISONS.contains(node.getClass());
	}

	public static boolean isRoot(SpelNode node) {
		return node instanceof VariableReference variable && variableName(variable).equals("root");
	}

	public static String variableName(VariableReference variable) {
		return variable.toStringAST().substring(1);
	}

	public static boolean isBuiltIn(VariableReference variable) {
		return Set.of("this", "root").contains(variableName(variable));
	}

	public static SpelExpression expression(SpelNode part) {
		return new SpelExpression(part.toStringAST(), (SpelNodeImpl) part, UNCOMPILED);
	}

}
