package io.github.authorizerequest.internal.language;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.springframework.util.ClassUtils;

/**
 * Whether values of two declared types can be equal, leaving aside that both may be null.
 */
enum Equality {

	POSSIBLE,

	/** Only through an unusual {@code equals} or subtype of the application's. */
	UNLIKELY,

	NEVER;

	private static final List<Class<?>> FAMILIES = List.of(Number.class, CharSequence.class, Collection.class,
			Map.class, Map.Entry.class);

	/**
	 * For {@code ==} and {@code !=}. Spring compares two numbers, or two texts, by value.
	 * For anything else it asks the left side's {@code equals}, and then its
	 * {@code compareTo} if both share a superclass.
	 */
	static Equality ofOperator(Class<?> left, Class<?> right) {
		if (left == Void.class || right == Void.class || related(left, right)) {
			return POSSIBLE;
		}
		if (isSetAndList(left, right) || isSetAndList(right, left)) {
			return (isPlain(left) && isPlain(right)) ? NEVER : UNLIKELY;
		}
		if (FAMILIES.stream().anyMatch((family) -> related(left, family) && related(right, family))
				|| (left.isArray() && right.isArray()) || shareSuperclass(left, right) || mayImplement(left, right)
				|| mayImplement(right, left)) {
			return POSSIBLE;
		}
		return (isPlain(left) && (isPlain(right) || isFinal(right))) ? NEVER : UNLIKELY;
	}

	/**
	 * For {@code left.equals(right)}, to which a {@code Long} is not an {@code Integer}.
	 */
	static Equality ofEquals(Class<?> left, Class<?> right) {
		boolean numbers = Number.class.isAssignableFrom(left) && Number.class.isAssignableFrom(right);
		return (numbers && !related(left, right) && isPlain(left)) ? NEVER : ofOperator(left, right);
	}

	private static boolean related(Class<?> one, Class<?> other) {
		return one.isAssignableFrom(other) || other.isAssignableFrom(one);
	}

	private static boolean isSetAndList(Class<?> one, Class<?> other) {
		return Set.class.isAssignableFrom(one) && List.class.isAssignableFrom(other);
	}

	private static boolean shareSuperclass(Class<?> one, Class<?> other) {
		Class<?> shared = ClassUtils.determineCommonAncestor(one, other);
		return shared != null && shared != Enum.class && shared != Record.class;
	}

	private static boolean mayImplement(Class<?> type, Class<?> other) {
		return other.isInterface() && !isFinal(type) && !(isPlain(type) && isPlain(other));
	}

	/**
	 * Whether each value of the type is known to equal only values of its own kind.
	 */
	private static boolean isPlain(Class<?> type) {
		if (type.isEnum() || type.isArray()) {
			return true;
		}
		if (type.getName().startsWith("java.")) {
			return !type.isInterface() || Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
		}
		if (!isFinal(type)) {
			return false;
		}
		Method equals = ClassUtils.getMethod(type, "equals", Object.class);
		// The equals that the compiler writes for a record is final.
		return equals.getDeclaringClass() == Object.class
				|| (type.isRecord() && Modifier.isFinal(equals.getModifiers()));
	}

	private static boolean isFinal(Class<?> type) {
		return Modifier.isFinal(type.getModifiers()) || type.isEnum();
	}

}
