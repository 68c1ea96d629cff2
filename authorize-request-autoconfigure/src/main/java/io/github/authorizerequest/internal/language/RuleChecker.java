package io.github.authorizerequest.internal.language;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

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
import org.springframework.expression.spel.ast.OpInc;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OpPlus;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.QualifiedIdentifier;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.expression.spel.ast.Ternary;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;

/**
 * Walks each branch of a rule, and refuses what could never be evaluated or never be a
 * decision. It evaluates no part of the rule.
 */
final class RuleChecker {

	private final RootModel root;

	private final NameChecker names;

	private final LiteralChecker literals;

	private final Constants constants;

	private final ValueTypes types = new ValueTypes();

	private final ComparisonChecker comparisons;

	private final RuleUnderCheck rule;

	RuleChecker(RootModel root, LiteralChecker literals, ConfigurableListableBeanFactory beans, RuleUnderCheck rule) {
		this.root = root;
		this.names = new NameChecker(root, beans, rule);
		this.literals = literals;
		this.constants = new Constants(root, beans, rule);
		this.comparisons = new ComparisonChecker(this.types, rule);
		this.rule = rule;
	}

	void check(SpelNode ast) {
		answer(ast, new Place(null, false));
	}

	/**
	 * Checks a part whose value is that of the whole rule.
	 */
	private void answer(SpelNode node, Place place) {
		if (!this.rule.isMethodSecurity || node instanceof Assign) {
			decision(node, place);
		}
		else if (node instanceof Ternary) {
			decision(node.getChild(0), place);
			answer(node.getChild(1), place);
			answer(node.getChild(2), place);
		}
		else {
			new DecisionChecker(this.rule).checkAnswerOfMethodSecurity(node, typeOf(node, place));
		}
	}

	private void decision(SpelNode node, Place place) {
		if (node instanceof Assign) {
			this.rule.refuse(node, "a rule cannot assign; did you mean ==?");
			return;
		}
		if (node instanceof Ternary) {
			decision(node.getChild(0), place);
			Syntax.children(node)
				.stream()
				.skip(1)
				.filter((branch) -> !(branch instanceof NullLiteral))
				.forEach((branch) -> decision(branch, place));
			return;
		}
		new DecisionChecker(this.rule).check(node, typeOf(node, place), place.element != null);
	}

	private Class<?> typeOf(SpelNode node, Place place) {
		Class<?> type = examine(node, place);
		this.types.noteClass(node, type);
		return type;
	}

	private Class<?> examine(SpelNode node, Place place) {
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
			this.rule.refuseByLimit(node.getStartPosition(), node.getEndPosition(),
					"a rule cannot assign" + ((node instanceof Assign) ? "; did you mean ==?" : ""));
			return Object.class;
		}
		if (node instanceof VariableReference variable) {
			if (!Syntax.isBuiltIn(variable)) {
				return this.names.variable(variable, this.types);
			}
			return (Syntax.isRoot(variable) || place.element == null) ? Object.class : place.element.type();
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
		if (place.element == null) {
			return step(node, MemberOwner.exactly(this.root.type()), true, place);
		}
		return this.names.refusesNameOfTheRoot(node, place.element) ? Object.class
				: step(node, place.element, false, place);
	}

	private Class<?> operator(SpelNode node, Place place) {
		List<Class<?>> operands = typesOf(node, place);
		if ((node instanceof OpEQ || node instanceof OpNE) && !this.root.comparesItself()) {
			this.comparisons.operator(node);
		}
		if (Syntax.isComparison(node)) {
			return Boolean.class;
		}
		if (node instanceof OpPlus && operands.contains(String.class)) {
			return String.class;
		}
		return operands.stream().allMatch(Number.class::isAssignableFrom) ? Number.class
				: DecisionChecker.NoDecision.class;
	}

	private List<Class<?>> typesOf(SpelNode parent, Place place) {
		List<SpelNode> children = Syntax.children(parent);
		children.forEach((child) -> typeOf(child, place));
		return children.stream().<Class<?>>map(this.types::of).toList();
	}

	private Class<?> chain(SpelNode node, Place place) {
		MemberOwner owner = owner(node.getChild(0), place);
		Class<?> type = Object.class;
		for (int i = 1; i < node.getChildCount(); i++) {
			SpelNode receiver = node.getChild(i - 1);
			SpelNode step = node.getChild(i);
			type = (step instanceof Selection || step instanceof Projection) ? selection(step, elementOf(receiver))
					: this.types.step(receiver, step, owner,
							step(step, owner, i == 1 && Syntax.isRoot(receiver), place));
			this.types.noteClass(step, type);
			if (step instanceof MethodReference call) {
				this.comparisons.call(receiver, call, owner);
			}
			owner = MemberOwner.declaredAs(this.types.of(step));
		}
		return type;
	}

	private MemberOwner owner(SpelNode first, Place place) {
		if (first instanceof TypeReference) {
			return this.names.type(first);
		}
		if (Syntax.isRoot(first)) {
			return MemberOwner.exactly(this.root.type());
		}
		typeOf(first, place);
		Class<?> type = this.types.of(first);
		return (first instanceof BeanReference bean) ? this.names.beanOwner(bean, type) : MemberOwner.declaredAs(type);
	}

	private MemberOwner elementOf(SpelNode source) {
		// After "?." a selection may be on an Optional's value, or on the items of that.
		return (this.types.of(source) == Optional.class) ? MemberOwner.UNKNOWN
				: MemberOwner.declaredAs(this.types.itemOf(source));
	}

	private Class<?> step(SpelNode node, MemberOwner owner, boolean onRoot, Place place) {
		if (node instanceof PropertyOrFieldReference property) {
			if (onRoot) {
				this.literals.checkBeans(property, this.rule);
			}
			return this.names.property(property, owner, place.isArgument);
		}
		if (node instanceof MethodReference call) {
			return call(call, owner, onRoot, place);
		}
		if (node instanceof Selection || node instanceof Projection) {
			return selection(node, MemberOwner.UNKNOWN);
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
				// Spring evaluates an index on the root, even inside a selection.
				typeOf(child, new Place((node instanceof Indexer) ? null : place.element, true));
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

	private Class<?> call(MethodReference call, MemberOwner owner, boolean onRoot, Place place) {
		List<Class<?>> arguments = typesOf(call, new Place(place.element, true));
		int problems = this.rule.problems.size();
		Class<?> result = this.names.method(call, owner, arguments);
		new ArgumentChecker(this.root, this.types, this.rule).check(call, owner);
		if (onRoot) {
			this.literals.checkBeans(call, this.rule);
		}
		if (onRoot && owner != MemberOwner.UNKNOWN && this.rule.problems.size() == problems) {
			this.literals.check(call, this.constants, this.rule);
		}
		return result;
	}

	private Class<?> selection(SpelNode node, MemberOwner element) {
		Place onElement = new Place(element, false);
		if (node instanceof Projection) {
			typeOf(node.getChild(0), onElement);
			return Collection.class;
		}
		decision(node.getChild(0), onElement);
		return node.toStringAST().startsWith("?") ? Collection.class : Object.class;
	}

	/**
	 * Where a part of a rule stands.
	 *
	 * @param element inside a selection or projection, the element to which a bare name
	 * belongs; elsewhere null, and a bare name belongs to the root
	 * @param isArgument whether the part is an argument of a call
	 */
	private record Place(@Nullable MemberOwner element, boolean isArgument) {

	}

}
