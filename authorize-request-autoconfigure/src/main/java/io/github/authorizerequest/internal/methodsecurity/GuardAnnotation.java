package io.github.authorizerequest.internal.methodsecurity;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.springframework.aop.support.AopUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ObjectUtils;

/**
 * An annotation that {@code authorize-request.guard-annotations} names, as it stands on
 * one handler or its class. The application's own code reads it.
 *
 * @param merged the annotation, which may stand inside another
 */
public record GuardAnnotation(MergedAnnotation<?> merged) {

	/**
	 * Finds each of the named annotations. We cannot know whether the one on a method
	 * replaces the one on its class, so both are listed.
	 */
	public static List<GuardAnnotation> on(Method method, Class<?> type, Collection<String> names) {
		return names.isEmpty() ? List.of()
				: all(method, type).filter((each) -> isNamed(each.getType(), names)).map(GuardAnnotation::new).toList();
	}

	/**
	 * Lists all annotations of a handler and its class, with the inherited ones.
	 */
	public static Stream<MergedAnnotation<Annotation>> all(Method method, Class<?> type) {
		return Stream.<AnnotatedElement>of(type, AopUtils.getMostSpecificMethod(method, type))
			.flatMap((element) -> MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
				.stream());
	}

	public static boolean isNamed(Class<?> annotation, Collection<String> names) {
		return names.stream().anyMatch((name) -> name.replace('$', '.').equals(annotation.getName().replace('$', '.')));
	}

	/**
	 * The annotation as {@code @Needs(level=2, value="a")}. Its own {@code toString()}
	 * differs between Java versions, and the snapshot stores this text.
	 */
	public String text() {
		return (this.merged.isMetaPresent() ? text(this.merged.getRoot().synthesize()) + " as " : "")
				+ text(this.merged.synthesize());
	}

	private static String text(Object value) {
		if (value instanceof Annotation annotation) {
			Map<String, Object> attributes = new TreeMap<>(AnnotationUtils.getAnnotationAttributes(annotation));
			return "@" + annotation.annotationType().getSimpleName()
					+ (attributes.isEmpty() ? ""
							: attributes.entrySet()
								.stream()
								.map((each) -> (attributes.keySet().equals(Set.of("value")) ? "" : each.getKey() + "=")
										+ text(each.getValue()))
								.collect(Collectors.joining(", ", "(", ")")));
		}
		if (value.getClass().isArray()) {
			List<String> items = Stream.of(ObjectUtils.toObjectArray(value)).map(GuardAnnotation::text).toList();
			return (items.size() == 1) ? items.get(0) : "{" + String.join(", ", items) + "}";
		}
		if (value instanceof String string) {
			return "\"" + string.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
		}
		if (value instanceof Class<?> type) {
			return type.getSimpleName() + ".class";
		}
		return (value instanceof Enum<?> constant) ? constant.name() : value.toString();
	}

}
