package io.github.authorizerequest.internal.language;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.security.core.GrantedAuthority;

/**
 * Refuses a comparison whose sides can never be equal, since its negation admits the very
 * value that it excludes, and shows the comparison that was meant.
 */
final class ComparisonChecker {

	private static final String SAME_TYPE = "; give both sides the same type";

	private final Map<SpelNode, Class<?>> types = new IdentityHashMap<>();

	private final Map<SpelNode, Class<?>> itemTypes = new IdentityHashMap<>();

	private final RuleUnderCheck rule;

	ComparisonChecker(RuleUnderCheck rule) {
		this.rule = rule;
	}

	void note(SpelNode node, Class<?> type) {
		this.types.put(node, type);
	}

	private Side side(SpelNode node) {
		return new Side(node.toStringAST(), this.types.getOrDefault(node, Object.class));
	}

	void operator(SpelNode operator) {
		Side left = side(operator.getChild(0));
		Side right = side(operator.getChild(1));
		boolean negated = operator instanceof OpNE;
		report(operator, Equality.ofOperator(left.type, right.type), left, right, negated, meant(left, right, negated));
	}

	/**
	 * Checks a step of a chain that is {@code equals}, or {@code contains} on an inline
	 * list or a property.
	 */
	void step(SpelNode chain, int index, MemberOwner owner) {
		if (chain.getChild(index) instanceof PropertyOrFieldReference property) {
			this.itemTypes.put(property, owner.itemType(property.getName()));
		}
		if (!(chain.getChild(index) instanceof MethodReference call) || call.getChildCount() != 1) {
			return;
		}
		Side argument = side(call.getChild(0));
		// Spring may unwrap an Optional that is an argument, or that stands before "?.".
		if (argument.type == Optional.class || (call.isNullSafe() && owner.type() == Optional.class)) {
			return;
		}
		if (call.getName().equals("equals") && !owner.isClass() && owner.methods("equals").size() == 1) {
			Side receiver = new Side(Syntax.text(chain, index), owner.type());
			report(call, Equality.ofEquals(receiver.type, argument.type), receiver, argument, false,
					meant(receiver, argument, false));
		}
		else if (call.getName().equals("contains")) {
			SpelNode collection = chain.getChild(index - 1);
			contains(call,
					(collection instanceof InlineList) ? Syntax.children(collection).stream().map(this::side).toList()
							: List.of(new Side("", this.itemTypes.getOrDefault(collection, Object.class))),
					argument);
		}
	}

	private void contains(SpelNode call, List<Side> items, Side argument) {
		Optional<Side> likeliest = items.stream()
			.min(Comparator.comparing((item) -> Equality.ofEquals(argument.type, item.type)));
		if (likeliest.isPresent()) {
			Side item = likeliest.get();
			String advice = SAME_TYPE;
			if (item.type == String.class) {
				advice = "; did you mean contains(" + asString(argument) + ")?";
			}
			else if (item.type == GrantedAuthority.class) {
				advice = "; did you mean hasAuthority(" + argument.text + ")?";
			}
			else if (item.text.matches("\\d+") && argument.type == Long.class) {
				advice += ", as in " + item.text + "L";
			}
			report(call, Equality.ofEquals(argument.type, item.type), argument, item, false, advice);
		}
	}

	private void report(SpelNode node, Equality equality, Side left, Side right, boolean negated, String advice) {
		if (equality == Equality.UNLIKELY) {
			this.rule.warn(node, describe(left, right) + " is compared with " + describe(right, left)
					+ ", so this is always " + negated + " unless an equals or a subtype provides for it" + advice);
		}
		else if (equality == Equality.NEVER) {
			Side first = (right.type == String.class) ? right : left;
			Side second = (first == left) ? right : left;
			this.rule.refuse(node, describe(first, second) + " never equals " + describe(second, first)
					+ ", so this is always " + negated + advice);
		}
	}

	private static String describe(Side side, Side other) {
		if (side.type == String.class) {
			return "a string";
		}
		return (side.isNumber() && !other.isNumber()) ? "a number" : side.type.getSimpleName();
	}

	private static String meant(Side left, Side right, boolean negated) {
		String meant = meant(left, right, negated ? " != " : " == ", negated ? "!" : "");
		meant = (meant != null) ? meant : meant(right, left, negated ? " != " : " == ", negated ? "!" : "");
		return (meant != null) ? "; did you mean " + meant + "?" : SAME_TYPE;
	}

	private static @Nullable String meant(Side side, Side other, String operator, String not) {
		if (side.type == Optional.class) {
			return side.text + ".orElse(null)" + operator + other.text;
		}
		if (side.text.endsWith("authentication.authorities") && other.type == String.class) {
			return not + "hasAuthority(" + other.text + ")";
		}
		if (Collection.class.isAssignableFrom(side.type)) {
			return Collection.class.isAssignableFrom(other.type) ? null
					: not + side.text + ".contains(" + other.text + ")";
		}
		if (side.isNumber() && other.isNumber()) {
			return side.text + operator + other.text;
		}
		if (other.type != String.class || side.type.isArray()) {
			return null;
		}
		if (side.text.matches("-?[\\d.]+|true|false")) {
			return other.text + operator + "'" + side.text + "'";
		}
		String unquoted = other.text.startsWith("'") ? unquoted(side, other.text.replace("'", "")) : null;
		if (unquoted != null) {
			return side.text + operator + unquoted;
		}
		// The text of anything else is rarely what identifies it.
		return (side.type.isEnum() || side.type.getName().matches("(java|org\\.springframework\\.http)\\..*"))
				? asString(side) + operator + other.text : null;
	}

	private static @Nullable String unquoted(Side side, String value) {
		if ((side.isNumber() && value.matches("-?\\d{1,9}(\\.\\d+)?"))
				|| (side.type == Boolean.class && value.matches("true|false"))) {
			return value;
		}
		return Stream.of(side.type.getFields())
			.filter(Field::isEnumConstant)
			.map(Field::getName)
			.filter(value::equalsIgnoreCase)
			.findFirst()
			.map((constant) -> "T(" + side.type.getName() + ")." + constant)
			.orElse(null);
	}

	private static String asString(Side side) {
		return side.text + (side.type.isEnum() ? ".name()" : ".toString()");
	}

	/**
	 * One side of a comparison.
	 *
	 * @param text how the rule writes it
	 * @param type its type, never primitive, and {@code Object} if it is unknown
	 */
	private record Side(String text, Class<?> type) {

		boolean isNumber() {
			return Number.class.isAssignableFrom(this.type);
		}

	}

}
