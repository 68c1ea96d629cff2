package io.github.authorizerequest.internal.rule;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.core.KotlinDetector;
import org.springframework.util.StringUtils;

/**
 * What Spring's evaluator can reach on a class, found without an instance.
 */
public final class Members {

	private static final ClassValue<Map<String, List<Method>>> METHODS = new ClassValue<>() {

		@Override
		protected Map<String, List<Method>> computeValue(Class<?> type) {
			// A JDK proxy's own methods do not show varargs, so Spring reads its
			// interfaces.
			Stream<Class<?>> sources = Proxy.isProxyClass(type)
					? Stream.concat(Stream.of(type.getInterfaces()), Stream.of(Object.class)) : Stream.of(type);
			return sources.flatMap((source) -> Stream.of(source.getMethods()))
				.distinct()
				.collect(Collectors.groupingBy(Method::getName));
		}

	};

	private Members() {
	}

	public static List<Method> methods(Class<?> type, String name) {
		return METHODS.get(type).getOrDefault(name, List.of());
	}

	public static Set<String> methodNames(Class<?> type) {
		return METHODS.get(type).keySet();
	}

	public static boolean takes(Method method, int count) {
		return method.isVarArgs() ? count >= method.getParameterCount() - 1 : count == method.getParameterCount();
	}

	public static @Nullable Class<?> propertyType(Class<?> type, String name) {
		if (type.isArray() && name.equals("length")) {
			return int.class;
		}
		Method getter = getter(type, name);
		if (getter != null) {
			return getter.getReturnType();
		}
		Field field = field(type, name);
		if (field != null) {
			return field.getType();
		}
		return hasKotlinGetter(type, name) ? Object.class : null;
	}

	/**
	 * Spring finds a Kotlin property in any case, and under a name that Kotlin mangled.
	 */
	private static boolean hasKotlinGetter(Class<?> type, String name) {
		return KotlinDetector.isKotlinType(type) && (propertyNames(type).stream()
			.anyMatch((each) -> each.replaceFirst("[-$].*", "").equalsIgnoreCase(name))
				|| Arrays.stream(type.getDeclaredFields()).anyMatch((each) -> each.getName().equalsIgnoreCase(name)));
	}

	public static @Nullable Class<?> staticPropertyType(Class<?> type, String name) {
		Field field = field(type, name);
		return Stream.concat(getters(type, name).filter(Members::isStatic), getters(Class.class, name))
			.<Class<?>>map(Method::getReturnType)
			.findFirst()
			.orElse((field != null && isStatic(field)) ? field.getType() : null);
	}

	public static @Nullable Method getter(Class<?> type, String name) {
		return getters(type, name).findFirst().orElse(null);
	}

	private static Stream<Method> getters(Class<?> type, String name) {
		String capitalized = StringUtils.capitalize(name);
		return Stream.of("get" + capitalized, "get" + name, "is" + capitalized, "is" + name, name)
			.flatMap((getter) -> methods(type, getter).stream().sorted(Comparator.comparing(Method::isBridge)))
			.filter((method) -> method.getParameterCount() == 0 && method.getReturnType() != void.class);
	}

	public static boolean isStatic(Member member) {
		return Modifier.isStatic(member.getModifiers());
	}

	public static @Nullable Field field(Class<?> type, String name) {
		return Arrays.stream(type.getFields()).filter((field) -> field.getName().equals(name)).findFirst().orElse(null);
	}

	public static Set<String> propertyNames(Class<?> type) {
		Stream<String> getters = Arrays.stream(type.getMethods())
			.filter((method) -> method.getParameterCount() == 0)
			.map((method) -> StringUtils.uncapitalize(method.getName().replaceFirst("^(get|is)", "")));
		return Stream.concat(getters, Arrays.stream(type.getFields()).map(Field::getName)).collect(Collectors.toSet());
	}

}
