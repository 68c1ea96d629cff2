package io.github.authorizerequest.internal.rule;

import java.util.List;
import java.util.Set;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.Elvis;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.Ternary;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;

/**
 * Tells from its text whether a part of a rule reads the caller alone. What is not known
 * to do so counts as reading more, which only makes its decision later.
 */
final class CallerReads {

	private static final Set<String> CALLER = Set.of("authentication", "principal", "getAuthentication()",
			"getPrincipal()");

	private CallerReads() {
	}

	static boolean only(SpelNode node) {
		if (node instanceof PropertyOrFieldReference || node instanceof MethodReference) {
			return (RootFunction.of(node) != null) ? all(Syntax.children(node)) : CALLER.contains(node.toStringAST());
		}
		if (node instanceof CompoundExpression) {
			// A static method could read anything, and a constant cannot.
			boolean constant = node.getChild(0) instanceof TypeReference
					&& node.getChild(1) instanceof PropertyOrFieldReference && node.getChildCount() == 2
					&& node.getChild(1).toStringAST().matches("[A-Z0-9_]+");
			// No selection is entered here, so #this is the root.
			int first = (node.getChild(0) instanceof VariableReference variable && Syntax.isBuiltIn(variable)) ? 1 : 0;
			return constant || (!(node.getChild(first) instanceof TypeReference) && only(node.getChild(first))
					&& Syntax.children(node).stream().skip(first + 1).allMatch(CallerReads::step));
		}
		return node instanceof Literal || node instanceof TypeReference
				|| ((node instanceof Operator || node instanceof OperatorNot || node instanceof Ternary
						|| node instanceof Elvis || node instanceof InlineList) && all(Syntax.operands(node)));
	}

	private static boolean step(SpelNode step) {
		return step instanceof PropertyOrFieldReference
				|| ((step instanceof MethodReference || step instanceof Indexer) && all(Syntax.children(step)));
	}

	private static boolean all(List<SpelNode> nodes) {
		return nodes.stream().allMatch(CallerReads::only);
	}

}
