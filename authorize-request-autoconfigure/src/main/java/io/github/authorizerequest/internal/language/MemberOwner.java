package io.github.authorizerequest.internal.language;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Members;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/**
 * What start-up knows of the thing whose property or method a rule names.
 *
 * @param type its type, or for a {@code T(...)} the class named
 * @param classes each class that it may have, or none if a subtype could add a member
 * @param isClass whether it is a {@code T(...)}, which has static members and those of
 * {@link Class}
 * @param hasFixedOverloads whether no subtype could add an overload of a method
 */
record MemberOwner(Class<?> type, List<Class<?>> classes, boolean isClass, boolean hasFixedOverloads) {

	static final MemberOwner UNKNOWN = new MemberOwner(Object.class, List.of(), false, false);

	static MemberOwner exactly(Class<?> type) {
		return (type == Object.class) ? UNKNOWN : new MemberOwner(type, List.of(type), false, true);
	}

	static MemberOwner ofClass(@Nullable Class<?> type) {
		return (type != null) ? new MemberOwner(type, List.of(type), true, true) : UNKNOWN;
	}

	static MemberOwner declaredAs(Class<?> declared) {
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(declared);
		if (type == Object.class || type == Class.class || type == Void.class || Map.class.isAssignableFrom(type)) {
			return UNKNOWN;
		}
		List<Class<?>> classes = new ArrayList<>();
		boolean closed = addSubtypes(type, classes);
		return new MemberOwner(type, closed ? classes : List.of(), false, closed);
	}

	/**
	 * Adds a type and its permitted subtypes, and returns whether no other subtype can
	 * exist. An enum whose constants have bodies is sealed.
	 */
	private static boolean addSubtypes(Class<?> type, List<Class<?>> classes) {
		classes.add(type);
		return Modifier.isFinal(type.getModifiers()) || (type.isSealed()
				&& Stream.of(type.getPermittedSubclasses()).allMatch((subtype) -> addSubtypes(subtype, classes)));
	}

	boolean isOpen() {
		return this.classes.isEmpty();
	}

	List<Method> methods(String name) {
		if (this.isClass) {
			return Stream
				.concat(Members.methods(this.type, name).stream().filter(Members::isStatic),
						Members.methods(Class.class, name).stream())
				.toList();
		}
		return isOpen() ? Members.methods(this.type, name)
				: this.classes.stream().flatMap((each) -> Members.methods(each, name).stream()).toList();
	}

	/**
	 * Returns the property's type, or null if neither this type nor a subtype can have
	 * it.
	 */
	@Nullable Class<?> propertyType(String name) {
		if (this.isClass) {
			return Members.staticPropertyType(this.type, name);
		}
		Class<?> declared = Members.propertyType(this.type, name);
		if (declared != null) {
			return declared;
		}
		return (isOpen() || this.classes.stream().anyMatch((each) -> Members.propertyType(each, name) != null))
				? Object.class : null;
	}

	Set<String> methodNames() {
		return Members.methodNames(this.type)
			.stream()
			.filter((name) -> !methods(name).isEmpty())
			.collect(Collectors.toSet());
	}

	Set<String> propertyNames() {
		return Members.propertyNames(this.type)
			.stream()
			.filter((name) -> propertyType(name) != null)
			.collect(Collectors.toSet());
	}

	String name() {
		return ClassUtils.getUserClass(this.type).getSimpleName();
	}

}
