package io.github.authorizerequest.internal.rule;

import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.TypeConverter;
import org.springframework.util.CollectionUtils;

/**
 * Where one value is wanted, Spring converts a collection or an array by taking its first
 * item. A rule would then check one value while the handler acts on all of them.
 */
public final class Conversions {

	private Conversions() {
	}

	public static boolean keepsOnlyTheFirst(TypeConverter converter, Class<?> source, TypeDescriptor target) {
		TypeDescriptor wanted = inside(target);
		// A string gets all the items, joined with commas.
		if (wanted.getObjectType().isAssignableFrom(source) || holdsSeveral(wanted)
				|| wanted.getType() == String.class) {
			return false;
		}
		if (source.isArray()) {
			// Spring also tries an Object[], whose items may be of the wanted type.
			Class<?> item = source.componentType();
			return source != byte[].class && (item.isAssignableFrom(wanted.getObjectType())
					|| converter.canConvert(TypeDescriptor.valueOf(item), wanted));
		}
		// A Void converts to nothing, so only a converter that the application wrote for
		// the whole collection can take a collection of them.
		return Collection.class.isAssignableFrom(source)
				&& !converter.canConvert(TypeDescriptor.collection(source, TypeDescriptor.valueOf(Void.class)), wanted);
	}

	/**
	 * Throws, and so denies, if a conversion would drop values. This covers the types
	 * that start-up could not see.
	 */
	static void refuseToDropValues(TypeConverter converter, @Nullable Object value, TypeDescriptor target) {
		Object held = (value instanceof Optional<?> optional) ? optional.orElse(null) : value;
		if (held == null || !(held instanceof Collection || held.getClass().isArray())) {
			return;
		}
		Collection<?> items = (held instanceof Collection<?> collection) ? collection
				: CollectionUtils.arrayToList(held);
		if (keepsOnlyTheFirst(converter, held.getClass(), target) && items.size() > 1) {
			throw new IllegalArgumentException(
					"Only the first of " + items.size() + " values would be converted to " + target);
		}
		TypeDescriptor wanted = inside(target);
		TypeDescriptor item = holdsSeveral(wanted) ? wanted.getElementTypeDescriptor() : null;
		if (item != null) {
			items.forEach((each) -> refuseToDropValues(converter, each, item));
		}
	}

	private static boolean holdsSeveral(TypeDescriptor type) {
		return type.isCollection() || type.isArray() || type.getType() == Stream.class;
	}

	private static TypeDescriptor inside(TypeDescriptor target) {
		return (target.getType() == Optional.class)
				? new TypeDescriptor(target.getResolvableType().getGeneric(), null, null) : target;
	}

}
