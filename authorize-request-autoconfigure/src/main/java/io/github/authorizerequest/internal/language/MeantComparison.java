package io.github.authorizerequest.internal.language;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.security.core.GrantedAuthority;

/**
 * Words the comparison that was meant by one whose sides can never be equal.
 */
final class MeantComparison {

	private static final String SAME_TYPE = "; give both sides the same type";

	private MeantComparison() {
	}

	static String of(Side left, Side right, boolean negated) {
		String meant = meant(left, right, negated);
		return advice((meant != null) ? meant : meant(right, left, negated));
	}

	static String ofContains(Side collection, Side item, Side argument) {
		if (item.type() == String.class) {
			return advice("contains(" + argument.asString() + ")");
		}
		if (item.text().matches("\\d+") && argument.type() == Long.class) {
			return SAME_TYPE + ", as in " + item.text() + "L";
		}
		return advice((collection.item() != Object.class) ? contains(collection, argument) : null);
	}

	private static String advice(@Nullable String meant) {
		return (meant != null) ? "; did you mean " + meant + "?" : SAME_TYPE;
	}

	private static @Nullable String meant(Side side, Side other, boolean negated) {
		String operator = negated ? " != " : " == ";
		if (side.type() == Optional.class) {
			Side value = side.unwrapped();
			if (Equality.ofOperator(value.type(), other.type()) == Equality.POSSIBLE) {
				return value.text() + operator + other.text();
			}
			String meant = meant(value, other, negated);
			return (meant != null) ? meant : meant(other, value, negated);
		}
		if (Collection.class.isAssignableFrom(side.type())) {
			String contains = Collection.class.isAssignableFrom(other.type()) ? null : contains(side, other);
			return (contains != null && negated) ? "!" + contains : contains;
		}
		if (side.isNumber() && other.isNumber()) {
			return side.text() + operator + other.text();
		}
		if (other.type() != String.class || side.type().isArray()) {
			return null;
		}
		if (side.text().matches("-?[\\d.]+|true|false")) {
			return other.text() + operator + "'" + side.text() + "'";
		}
		String unquoted = (other.isQuoted() && !side.fallsBackToAString()) ? unquoted(side.type(), other) : null;
		if (unquoted != null) {
			return side.text() + operator + unquoted;
		}
		return hasTellingText(side.type()) ? side.asString() + operator + other.text() : null;
	}

	private static @Nullable String contains(Side collection, Side sought) {
		Class<?> item = collection.item();
		if (item == GrantedAuthority.class && sought.type() == String.class) {
			return "hasAuthority(" + sought.text() + ")";
		}
		if (Equality.ofEquals(sought.type(), item) == Equality.POSSIBLE) {
			return collection.text() + ".contains(" + sought.text() + ")";
		}
		if (item == String.class && hasTellingText(sought.type())) {
			return collection.text() + ".contains(" + sought.asString() + ")";
		}
		String literal = unquoted(item, sought);
		if (literal != null && (item.isEnum() || (item == Long.class && !literal.contains(".")))) {
			return collection.text() + ".contains(" + literal + (item.isEnum() ? ")" : "L)");
		}
		if (sought.type() == String.class && hasTellingText(item)) {
			return collection.text() + ".![" + new Side("#this", item).asString() + "].contains(" + sought.text() + ")";
		}
		return null;
	}

	/**
	 * The text of anything else is rarely what identifies it.
	 */
	private static boolean hasTellingText(Class<?> type) {
		return type.isEnum() || (type.getName().matches("(java|org\\.springframework\\.http)\\..*")
				&& type != Optional.class && !Collection.class.isAssignableFrom(type));
	}

	private static @Nullable String unquoted(Class<?> type, Side literal) {
		String value = literal.isQuoted() ? literal.text().replace("'", "") : literal.text();
		if ((Number.class.isAssignableFrom(type) && value.matches("-?\\d{1,9}(\\.\\d+)?"))
				|| (type == Boolean.class && value.matches("true|false"))) {
			return value;
		}
		return Stream.of(type.getFields())
			.filter(Field::isEnumConstant)
			.map(Field::getName)
			.filter((constant) -> literal.isQuoted() && constant.equalsIgnoreCase(value))
			.findFirst()
			.map((constant) -> "T(" + type.getName() + ")." + constant)
			.orElse(null);
	}

}
