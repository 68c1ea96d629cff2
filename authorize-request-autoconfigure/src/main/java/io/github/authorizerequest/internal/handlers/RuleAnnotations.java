package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

import io.github.authorizerequest.AuthorizeRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Tells which classes and methods carry a rule, directly or through an annotation of the
 * application's. It needs neither Spring MVC nor Spring Security.
 */
public final class RuleAnnotations {

	private static final ClassValue<Boolean> CARRIERS = new ClassValue<>() {
		@Override
		protected Boolean computeValue(Class<?> type) {
			Method value = ReflectionUtils.findMethod(type, "value");
			Class<?> held = (value != null) ? value.getReturnType().getComponentType() : null;
			return type == AuthorizeRequest.class || MergedAnnotations.from(type).isPresent(AuthorizeRequest.class)
					|| (held != null && held.isAnnotation() && get(held));
		}
	};

	private static final ClassValue<List<AnnotatedElement>> DECLARED = new ClassValue<>() {

		@Override
		protected List<AnnotatedElement> computeValue(Class<?> type) {
			List<AnnotatedElement> ruled = new ArrayList<>(on(type).isEmpty() ? List.of() : List.of(type));
			for (Method method : declaredMethods(type)) {
				// Spring gives a class the default methods of its interfaces too.
				if (method.getDeclaringClass() == type && !method.isSynthetic() && !on(method).isEmpty()) {
					ruled.add(method);
				}
			}
			return List.copyOf(ruled);
		}

	};

	private static final ClassValue<Set<Class<?>>> HIERARCHIES = new ClassValue<>() {
		@Override
		protected Set<Class<?>> computeValue(Class<?> type) {
			Set<Class<?>> types = new LinkedHashSet<>();
			addHierarchy(type, types);
			return Collections.unmodifiableSet(types);
		}
	};

	private RuleAnnotations() {
	}

	/**
	 * The annotations on an element that are or hold a rule, with repeated ones unpacked.
	 */
	public static List<Annotation> on(AnnotatedElement element) {
		List<Annotation> carriers = new ArrayList<>();
		collect(element.getDeclaredAnnotations(), carriers);
		return carriers;
	}

	private static void collect(Annotation[] annotations, List<Annotation> carriers) {
		for (Annotation annotation : annotations) {
			if (annotation instanceof AuthorizeRequest) {
				carriers.add(annotation);
			}
			else if (CARRIERS.get(annotation.annotationType())) {
				if (MergedAnnotations.from(annotation.annotationType()).isPresent(AuthorizeRequest.class)) {
					carriers.add(annotation);
				}
				if (AnnotationUtils.getValue(annotation) instanceof Annotation[] held) {
					collect(held, carriers);
				}
			}
		}
	}

	/**
	 * The type, if it carries a rule, and each of its own methods that does.
	 */
	public static List<AnnotatedElement> declaredBy(Class<?> type) {
		return DECLARED.get(type);
	}

	static Method[] declaredMethods(Class<?> type) {
		try {
			return ReflectionUtils.getDeclaredMethods(type);
		}
		catch (IllegalStateException ex) {
			// A signature names a missing class, so Spring MVC finds no handler here
			// either.
			return new Method[0];
		}
	}

	/**
	 * A type and each of its supertypes that could carry a rule.
	 */
	public static Set<Class<?>> hierarchy(Class<?> type) {
		return HIERARCHIES.get(type);
	}

	private static void addHierarchy(@Nullable Class<?> type, Set<Class<?>> types) {
		if (type != null && !type.getName().startsWith("java.") && types.add(type)) {
			addHierarchy(type.getSuperclass(), types);
			for (Class<?> implemented : type.getInterfaces()) {
				addHierarchy(implemented, types);
			}
		}
	}

	public static String name(AnnotatedElement element) {
		return (element instanceof Method method) ? name(method.getDeclaringClass(), method) : name((Class<?>) element);
	}

	public static String name(Class<?> type, Method method) {
		return name(type) + "#" + method.getName();
	}

	private static String name(Class<?> type) {
		return type.isAnonymousClass() ? ClassUtils.getShortName(type) : type.getSimpleName();
	}

}
