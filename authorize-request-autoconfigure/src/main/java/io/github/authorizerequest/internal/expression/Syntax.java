package io.github.authorizerequest.internal.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.StringLiteral;
import org.springframework.expression.spel.ast.VariableReference;

/**
 * Reads shapes in Spring's syntax tree.
 */
final class Syntax {

	private Syntax() {
	}

	static List<SpelNode> children(SpelNode node) {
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
	static List<SpelNode> operands(SpelNode node) {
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

	static @Nullable String string(SpelNode node) {
		return (node instanceof StringLiteral literal) ? (String) literal.getLiteralValue().getValue() : null;
	}

	static String variableName(VariableReference variable) {
		return variable.toStringAST().substring(1);
	}

	static boolean isBuiltIn(VariableReference variable) {
		return Set.of("this", "root").contains(variableName(variable));
	}

}
