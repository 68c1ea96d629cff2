package io.github.authorizerequest.internal.language;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.Elvis;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.security.core.GrantedAuthority;

/**
 * Refuses a comparison whose sides can never be equal. Written with {@code !=}, it would
 * admit the very value that it is meant to exclude.
 */
record ComparisonChecker(ValueTypes types, RuleUnderCheck rule) {

	void operator(SpelNode operator) {
		List<Value> left = values(operator.getChild(0));
		List<Value> right = values(operator.getChild(1));
		report(operator, Equality.ofOperator(left.get(0).type, right.get(0).type), left, right);
	}

	/**
	 * Checks a call of {@code equals} or {@code contains}. Those take an {@code Object},
	 * so Spring does not convert their argument.
	 */
	void call(SpelNode receiver, MethodReference call, MemberOwner owner) {
		if (call.getChildCount() != 1 || !Set.of("equals", "contains").contains(call.getName())) {
			return;
		}
		List<Value> argument = values(call.getChild(0));
		Class<?> type = argument.get(0).type;
		// Spring may unwrap an Optional that is an argument, or that stands before "?.".
		if (type == Optional.class || (call.isNullSafe() && owner.type() == Optional.class) || owner.isClass()
				|| isOverloaded(call, owner)) {
			return;
		}
		if (call.getName().equals("contains") && owner.type() != Optional.class) {
			Stream<List<Value>> items = (receiver instanceof InlineList)
					? Syntax.children(receiver).stream().map(this::values)
					: Stream.of(List.of(new Value(this.types.itemOf(receiver), null)));
			items
				.min(Comparator.comparing((List<Value> item) -> Equality.ofEquals(type, item.get(0).type))
					.thenComparing((item) -> !defaultMayEqual(argument, item)))
				.ifPresent((item) -> report(call, Equality.ofEquals(type, item.get(0).type), argument, item));
		}
		else if (owner.methods(call.getName()).size() == 1) {
			report(call, Equality.ofEquals(owner.type(), type), List.of(new Value(owner.type(), null)), argument);
		}
	}

	private static boolean isOverloaded(MethodReference call, MemberOwner owner) {
		return owner.methods(call.getName())
			.stream()
			.anyMatch((method) -> !List.of(method.getParameterTypes()).equals(List.of(Object.class)));
	}

	/**
	 * Returns the value of one side, followed by the defaults that {@code ?:} or
	 * {@code orElse} gives when that value is missing.
	 */
	private List<Value> values(SpelNode side) {
		if (side instanceof Elvis) {
			return withDefault(side.getChild(0), side.getChild(1));
		}
		if (side instanceof CompoundExpression && Syntax.last(side) instanceof MethodReference call
				&& call.getName().equals("orElse") && call.getChildCount() == 1 && !call.isNullSafe()
				&& !(call.getChild(0) instanceof NullLiteral) && this.types.of(call.getChild(0)) != Optional.class
				&& this.types.of(side.getChild(side.getChildCount() - 2)) == Optional.class) {
			return withDefault(side.getChild(side.getChildCount() - 2), call.getChild(0));
		}
		return List.of(new Value(this.types.of(side), Syntax.string(side)));
	}

	private List<Value> withDefault(SpelNode value, SpelNode fallback) {
		List<Value> present = (this.types.of(value) == Optional.class)
				? List.of(new Value(this.types.itemOf(value), null)) : values(value);
		return Stream.concat(present.stream(), values(fallback).stream()).toList();
	}

	private void report(SpelNode node, Equality equality, List<Value> left, List<Value> right) {
		if (equality == Equality.POSSIBLE) {
			return;
		}
		Class<?> one = left.get(0).type;
		Class<?> other = right.get(0).type;
		String sides = one.getSimpleName() + ((equality == Equality.NEVER) ? " never equals " : " is compared with ")
				+ other.getSimpleName() + ", so this is always " + (node instanceof OpNE);
		String advice = "; " + advice(List.of(one, other));
		if (equality == Equality.UNLIKELY) {
			this.rule.warn(node, sides + " unless an equals or a subtype provides for it" + advice);
		}
		else if (defaultMayEqual(left, right)) {
			this.rule.warn(node, sides + " unless the value is missing" + advice);
		}
		else {
			this.rule.refuse(node, sides + advice);
		}
	}

	private static boolean defaultMayEqual(List<Value> left, List<Value> right) {
		return left.stream().skip(1).anyMatch((value) -> right.stream().anyMatch(value::mayEqual))
				|| right.stream().skip(1).anyMatch((value) -> left.stream().anyMatch(value::mayEqual));
	}

	private static String advice(List<Class<?>> types) {
		if (types.contains(GrantedAuthority.class)) {
			return "test an authority with hasAuthority(...)";
		}
		if (types.contains(Optional.class)) {
			return "compare what the Optional holds, with .orElse(null)";
		}
		if (types.stream().filter(Collection.class::isAssignableFrom).count() == 1) {
			return "search a collection with .contains(...)";
		}
		return "give both sides the same type, as with " + (types.stream().anyMatch(Class::isEnum)
				? "an enum's .name() or a constant T(...).NAME" : ".toString() or a literal such as '7', 7 or 7L");
	}

	/**
	 * What a side of a comparison may come to.
	 *
	 * @param type its class, which is {@code Object} if it is unknown
	 * @param literal its text, if it is a string literal
	 */
	private record Value(Class<?> type, @Nullable String literal) {

		boolean mayEqual(Value other) {
			return (this.literal != null && other.literal != null) ? this.literal.equals(other.literal)
					: Equality.ofOperator(this.type, other.type) != Equality.NEVER;
		}

	}

}
