package io.github.authorizerequest.internal.expression;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.InlineMap;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpDec;
import org.springframework.expression.spel.ast.OpEQ;
import org.springframework.expression.spel.ast.OpGE;
import org.springframework.expression.spel.ast.OpGT;
import org.springframework.expression.spel.ast.OpInc;
import org.springframework.expression.spel.ast.OpLE;
import org.springframework.expression.spel.ast.OpLT;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.OperatorBetween;
import org.springframework.expression.spel.ast.OperatorInstanceof;
import org.springframework.expression.spel.ast.OperatorMatches;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.QualifiedIdentifier;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.expression.spel.ast.Ternary;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.util.ClassUtils;

/**
 * Walks each branch of a rule, and refuses what could never be evaluated or never be a
 * decision. It runs nothing.
 */
final class RuleChecker {

	private static final Set<Class<?>> COMPARISONS = Set.of(OpEQ.class, OpNE.class, OpLT.class, OpLE.class, OpGT.class,
			OpGE.class, OperatorMatches.class, OperatorInstanceof.class, OperatorBetween.class);

	private final Class<?> root;

	private final NameChecker names;

	private final LiteralChecker literals;

	private final Constants constants;

	private final Findings rule;

	RuleChecker(RootModel root, LiteralChecker literals, ConfigurableListableBeanFactory beans, Findings rule) {
		this.root = root.type();
		this.names = new NameChecker(root, beans, rule);
		this.literals = literals;
		this.constants = new Constants(root, beans, rule);
		this.rule = rule;
	}

	void check(SpelNode ast) {
		decision(ast, new Place(true, false));
	}

	private void decision(SpelNode node, Place place) {
		if (node instanceof Ternary) {
			decision(node.getChild(0), place);
			Syntax.children(node)
				.stream()
				.skip(1)
				.filter((branch) -> !(branch instanceof NullLiteral))
				.forEach((branch) -> decision(branch, place));
			return;
		}
		Class<?> type = typeOf(node, place);
		if (!canDecide(type)) {
			SpelNode last = (node instanceof CompoundExpression) ? node.getChild(node.getChildCount() - 1) : node;
			String role = Syntax.string(node);
			this.rule.refuse(last,
					"this gives " + ((type == Void.class) ? "null" : type.getSimpleName())
							+ ", not a decision (a boolean or an AuthorizationResult)"
							+ ((role != null) ? "; did you mean hasRole('" + role + "')?" : ""));
		}
	}

	private static boolean canDecide(Class<?> type) {
		return type == boolean.class || type == Optional.class || type.isAssignableFrom(Boolean.class)
				|| AuthorizationResult.class.isAssignableFrom(type);
	}

	private Class<?> typeOf(SpelNode node, Place place) {
		if (node instanceof Literal literal) {
			Object value = literal.getLiteralValue().getValue();
			return (value != null) ? value.getClass() : Void.class;
		}
		if (node instanceof OpAnd || node instanceof OpOr || node instanceof OperatorNot) {
			Syntax.operands(node).forEach((operand) -> decision(operand, place));
			return Boolean.class;
		}
		if (node instanceof CompoundExpression) {
			return chain(node, place);
		}
		if (node instanceof Assign || node instanceof OpInc || node instanceof OpDec) {
			this.rule.refuse(node, "a rule cannot assign" + ((node instanceof Assign) ? "; did you mean ==?" : ""));
			return Object.class;
		}
		if (node instanceof VariableReference variable) {
			return Syntax.isBuiltIn(variable) ? Object.class : this.names.variable(variable);
		}
		if (node instanceof BeanReference bean) {
			return this.names.bean(bean);
		}
		if (node instanceof TypeReference) {
			this.names.type(node);
			return Class.class;
		}
		if (node instanceof Operator) {
			return operator(node, place);
		}
		return step(node, place.atRoot ? this.root : Object.class, place.atRoot, place);
	}

	private Class<?> operator(SpelNode node, Place place) {
		List<Class<?>> types = Syntax.children(node)
			.stream()
			.<Class<?>>map((operand) -> ClassUtils.resolvePrimitiveIfNecessary(typeOf(operand, place)))
			.toList();
		if ((node instanceof OpEQ || node instanceof OpNE) && types.contains(String.class)
				&& types.stream().anyMatch(Number.class::isAssignableFrom)) {
			this.rule.refuse(node, "a string never equals a number; give both sides the same type");
		}
		if (COMPARISONS.contains(node.getClass())) {
			return Boolean.class;
		}
		return NumberOrString.class;
	}

	/**
	 * Only the first step from the root or a bean is checked. Later ones act on values,
	 * which may be of any subtype.
	 */
	private Class<?> chain(SpelNode node, Place place) {
		SpelNode first = node.getChild(0);
		Class<?> type = typeOf(first, place);
		boolean fromRoot = first instanceof VariableReference variable && Syntax.variableName(variable).equals("root");
		Class<?> owner = fromRoot ? this.root : ((first instanceof BeanReference) ? type : Object.class);
		for (int i = 1; i < node.getChildCount(); i++) {
			type = step(node.getChild(i), (i == 1) ? owner : Object.class, i == 1 && fromRoot, place);
		}
		return type;
	}

	private Class<?> step(SpelNode node, Class<?> owner, boolean onRoot, Place place) {
		if (node instanceof PropertyOrFieldReference property) {
			return this.names.property(property, owner, place.isArgument);
		}
		if (node instanceof MethodReference call) {
			return call(call, owner, onRoot, place);
		}
		if (node instanceof Selection || node instanceof Projection) {
			return selection(node);
		}
		if (node instanceof Ternary) {
			decision(node.getChild(0), place);
			typeOf(node.getChild(1), place);
			typeOf(node.getChild(2), place);
			return Object.class;
		}
		List<SpelNode> children = Syntax.children(node);
		for (int i = 0; i < children.size(); i++) {
			boolean mayBeKey = node instanceof Indexer || (node instanceof InlineMap && i % 2 == 0);
			SpelNode child = children.get(i);
			if (!(child instanceof QualifiedIdentifier) && !(mayBeKey && child instanceof PropertyOrFieldReference)) {
				typeOf(child, new Place(place.atRoot || node instanceof Indexer, true));
			}
		}
		if (node instanceof FunctionReference function) {
			return this.names.function(function);
		}
		if (node instanceof InlineList || node instanceof InlineMap) {
			return (node instanceof InlineList) ? List.class : Map.class;
		}
		return Object.class;
	}

	private Class<?> call(MethodReference call, Class<?> owner, boolean onRoot, Place place) {
		Syntax.children(call).forEach((argument) -> typeOf(argument, new Place(place.atRoot, true)));
		int problems = this.rule.problems.size();
		List<Class<?>> results = this.names.method(call, owner);
		if (onRoot && owner != Object.class && this.rule.problems.size() == problems) {
			this.literals.check(call, this.constants, this.rule);
		}
		boolean oneResult = results.stream().distinct().count() == 1;
		return (oneResult || results.stream().noneMatch(RuleChecker::canDecide)) ? results.get(0) : Object.class;
	}

	private Class<?> selection(SpelNode node) {
		Place onElement = new Place(false, false);
		if (node instanceof Projection) {
			typeOf(node.getChild(0), onElement);
			return Collection.class;
		}
		decision(node.getChild(0), onElement);
		return node.toStringAST().startsWith("?") ? Collection.class : Object.class;
	}

	/**
	 * Inside a selection or projection, a bare name belongs to the element, not the root.
	 */
	private record Place(boolean atRoot, boolean isArgument) {

	}

	/**
	 * The result of arithmetic or concatenation, which is never a decision.
	 */
	private interface NumberOrString {

	}

}
