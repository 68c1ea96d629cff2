package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;

/**
 * Tells quickly which annotations a class has anywhere: on itself, on a supertype, on a
 * method, or inside another annotation. Spring's own search is too slow to run on each
 * handler for each annotation that few applications use.
 */
public final class AnnotationNames {

	private static final ClassValue<Set<String>> NAMES = new ClassValue<>() {
		@Override
		protected Set<String> computeValue(Class<?> type) {
			Set<Class<?>> found = new HashSet<>();
			for (Class<?> each : RuleAnnotations.hierarchy(type)) {
				collect(each, found);
				for (Method method : RuleAnnotations.declaredMethods(each)) {
					collect(method, found);
				}
			}
			Set<String> names = new HashSet<>();
			for (Class<?> annotation : found) {
				names.add(annotation.getName());
			}
			return names;
		}
	};

	private AnnotationNames() {
	}

	private static void collect(AnnotatedElement element, Set<Class<?>> found) {
		for (Annotation annotation : element.getDeclaredAnnotations()) {
			if (found.add(annotation.annotationType())) {
				collect(annotation.annotationType(), found);
			}
		}
	}

	public static Set<String> in(Class<?> type) {
		return NAMES.get(type);
	}

}
