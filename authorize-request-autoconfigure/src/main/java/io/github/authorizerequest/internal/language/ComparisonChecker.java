package io.github.authorizerequest.internal.language;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.authorizerequest.internal.rule.Syntax;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Elvis;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.OpNE;

/**
 * Refuses a comparison whose sides can never be equal, since its negation admits the very
 * value that it excludes, and shows the comparison that was meant.
 */
final class ComparisonChecker {

	private final Map<SpelNode, Class<?>> types = new IdentityHashMap<>();

	/** The values that end in {@code orElse} with a default, by that call. */
	private final Map<SpelNode, Side> defaulted = new IdentityHashMap<>();

	private final ItemTypes items;

	private final RuleUnderCheck rule;

	ComparisonChecker(ItemTypes items, RuleUnderCheck rule) {
		this.items = items;
		this.rule = rule;
	}

	void note(SpelNode node, Class<?> type) {
		this.types.put(node, type);
	}

	private Side side(SpelNode node) {
		if (node instanceof Elvis) {
			return side(node.getChild(0)).or(side(node.getChild(1)), node.toStringAST());
		}
		return this.defaulted.getOrDefault(Syntax.last(node),
				new Side(node.toStringAST(), this.types.getOrDefault(node, Object.class), this.items.in(node), null));
	}

	void operator(SpelNode operator) {
		Side left = side(operator.getChild(0));
		Side right = side(operator.getChild(1));
		boolean negated = operator instanceof OpNE;
		report(operator, Equality.ofOperator(left.type(), right.type()), left, right, negated,
				MeantComparison.of(left, right, negated));
	}

	/**
	 * Checks a step of a chain that is {@code equals} or {@code contains}. Those and
	 * {@code orElse} take an {@code Object}, so Spring converts no argument for them.
	 */
	void step(SpelNode chain, int index, MemberOwner owner) {
		if (!(chain.getChild(index) instanceof MethodReference call) || call.getChildCount() != 1) {
			return;
		}
		Side argument = side(call.getChild(0));
		// Spring may unwrap an Optional that is an argument, or that stands before "?.".
		if (argument.type() == Optional.class || (call.isNullSafe() && owner.type() == Optional.class)
				|| owner.isClass() || isOverloaded(call, owner)) {
			return;
		}
		SpelNode previous = chain.getChild(index - 1);
		Side receiver = new Side(Syntax.text(chain, index), owner.type(), this.items.in(previous), null);
		if (call.getName().equals("equals") && owner.methods("equals").size() == 1) {
			report(call, Equality.ofEquals(receiver.type(), argument.type()), receiver, argument, false,
					MeantComparison.of(receiver, argument, false));
		}
		else if (owner.type() == Optional.class) {
			if (call.getName().equals("orElse") && !(call.getChild(0) instanceof NullLiteral)) {
				this.defaulted.put(call, receiver.or(argument, Syntax.text(chain, index + 1)));
			}
		}
		else if (call.getName().equals("contains")) {
			contains(call, receiver,
					(previous instanceof InlineList) ? Syntax.children(previous).stream().map(this::side).toList()
							: List.of(new Side("", receiver.item())),
					argument);
		}
	}

	private static boolean isOverloaded(MethodReference call, MemberOwner owner) {
		return owner.methods(call.getName())
			.stream()
			.anyMatch((method) -> !List.of(method.getParameterTypes()).equals(List.of(Object.class)));
	}

	private void contains(SpelNode call, Side collection, List<Side> items, Side argument) {
		items.stream()
			.min(Comparator.comparing((Side item) -> Equality.ofEquals(argument.type(), item.type()))
				.thenComparing((item) -> !fallbackMayEqual(argument, item)))
			.ifPresent((item) -> report(call, Equality.ofEquals(argument.type(), item.type()), argument, item, false,
					MeantComparison.ofContains(collection, item, argument)));
	}

	private void report(SpelNode node, Equality equality, Side left, Side right, boolean negated, String advice) {
		if (equality == Equality.UNLIKELY) {
			this.rule.warn(node, describe(left, right) + " is compared with " + describe(right, left)
					+ ", so this is always " + negated + " unless an equals or a subtype provides for it" + advice);
		}
		else if (equality == Equality.NEVER) {
			Side first = (right.type() == String.class) ? right : left;
			Side second = (first == left) ? right : left;
			String never = describe(first, second) + " never equals " + describe(second, first) + ", so this is always "
					+ negated;
			if (fallbackMayEqual(left, right)) {
				this.rule.warn(node, never + " unless the value is missing" + advice);
			}
			else {
				this.rule.refuse(node, never + advice);
			}
		}
	}

	private static boolean fallbackMayEqual(Side left, Side right) {
		return left.fallbackMayEqual(right) || right.fallbackMayEqual(left);
	}

	private static String describe(Side side, Side other) {
		if (side.type() == String.class) {
			return "a string";
		}
		return (side.isNumber() && !other.isNumber()) ? "a number" : side.type().getSimpleName();
	}

}
