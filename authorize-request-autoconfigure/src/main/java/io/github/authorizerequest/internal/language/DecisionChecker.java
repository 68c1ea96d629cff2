package io.github.authorizerequest.internal.language;

import java.lang.reflect.Modifier;
import java.util.Optional;

import io.github.authorizerequest.internal.rule.Syntax;

import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.util.ClassUtils;

/**
 * Refuses a value that stands in the place of a decision and cannot be one.
 */
record DecisionChecker(RuleUnderCheck rule) {

	void check(SpelNode node, Class<?> type, boolean inSelection) {
		boolean isData = isMemberOfAValue(node) || Syntax.last(node) instanceof Indexer
				|| (inSelection && (node instanceof PropertyOrFieldReference || node instanceof MethodReference
						|| node.toStringAST().equals("#this")));
		boolean isConverted = isData || (this.rule.isMethodSecurity && Syntax.string(node) == null);
		if (!canDecide(type) && !(isConverted && mayConvert(type))) {
			refuse(node, type);
		}
	}

	/**
	 * Method security converts no answer. It lets a call through on null, which is what a
	 * {@code void} method gives that denies by throwing.
	 */
	void checkAnswerOfMethodSecurity(SpelNode node, Class<?> type) {
		boolean isNothing = type == void.class || type == Void.class;
		if (!canDecide(type) && !isNothing) {
			refuse(node, type);
		}
	}

	private void refuse(SpelNode node, Class<?> type) {
		String role = Syntax.string(node);
		this.rule.refuse(Syntax.last(node),
				"this gives " + describe(type)
						+ ", not a decision (a boolean, an AuthorizationResult or an AuthorizationManager)"
						+ ((role != null) ? "; did you mean hasRole('" + role + "')?" : ""));
	}

	static boolean canDecide(Class<?> type) {
		return type == boolean.class || type == Optional.class || type.isAssignableFrom(Boolean.class)
				|| AuthorizationResult.class.isAssignableFrom(type)
				|| AuthorizationManager.class.isAssignableFrom(type);
	}

	private static boolean isMemberOfAValue(SpelNode node) {
		SpelNode last = Syntax.last(node);
		return node instanceof CompoundExpression
				&& (last instanceof MethodReference || last instanceof PropertyOrFieldReference)
				&& (node.getChildCount() > 2
						|| !(node.getChild(0) instanceof BeanReference || Syntax.isRoot(node.getChild(0))));
	}

	/**
	 * A header or setting that holds "true" works as a decision, and so may a subtype.
	 */
	private static boolean mayConvert(Class<?> type) {
		return !Modifier.isFinal(type.getModifiers()) || DefaultConversionService.getSharedInstance()
			.canConvert(ClassUtils.resolvePrimitiveIfNecessary(type), Boolean.class);
	}

	private static String describe(Class<?> type) {
		if (type == NoDecision.class) {
			return "a value";
		}
		return (type == Void.class) ? "null" : type.getSimpleName();
	}

	/**
	 * Stands for the type of a value of which we know only that it is no decision.
	 */
	interface NoDecision {

	}

}
