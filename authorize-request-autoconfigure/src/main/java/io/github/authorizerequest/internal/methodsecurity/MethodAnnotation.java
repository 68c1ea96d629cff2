package io.github.authorizerequest.internal.methodsecurity;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.AnnotationNames;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.Pointcut;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotationConfigurationException;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.annotation.SecurityAnnotationScanners;
import org.springframework.util.ClassUtils;

/**
 * The annotations of method security, grouped as Spring Security's advisors take them, in
 * the order in which those run.
 */
public enum MethodAnnotation {

	/** {@link PreAuthorize}. */
	PRE_AUTHORIZE("preAuthorize", "prePostEnabled", List.of(PreAuthorize.class)),

	/** {@link Secured}. */
	SECURED("secured", "securedEnabled", List.of(Secured.class)),

	/** {@link DenyAll}, {@link PermitAll} and {@link RolesAllowed}. */
	JSR_250("jsr250", "jsr250Enabled", List.of(DenyAll.class, PermitAll.class, RolesAllowed.class)),

	/** {@link PostAuthorize}. */
	POST_AUTHORIZE("postAuthorize", "prePostEnabled", List.of(PostAuthorize.class));

	private final String beanPrefix;

	private final String flag;

	private final List<Class<? extends Annotation>> types;

	MethodAnnotation(String beanPrefix, String flag, List<Class<? extends Annotation>> types) {
		this.beanPrefix = beanPrefix;
		this.flag = flag;
		this.types = types;
	}

	/**
	 * The groups that stand anywhere in a class. Spring's scanner is slow, and most
	 * classes give it nothing to find.
	 */
	static Set<MethodAnnotation> in(Class<?> type) {
		Set<String> names = AnnotationNames.in(type);
		Set<MethodAnnotation> present = EnumSet.noneOf(MethodAnnotation.class);
		for (MethodAnnotation group : values()) {
			for (Class<?> annotation : group.types) {
				if (names.contains(annotation.getName())) {
					present.add(group);
				}
			}
		}
		return present;
	}

	/**
	 * Finds the annotation as Spring Security does, with its templates filled in.
	 * @throws AnnotationConfigurationException if several compete
	 */
	@Nullable Annotation find(Method method, Class<?> type) {
		return (this.types.size() == 1) ? SecurityAnnotationScanners.requireUnique(this.types.get(0)).scan(method, type)
				: SecurityAnnotationScanners.requireUnique(this.types).scan(method, type);
	}

	@Nullable Annotation on(Class<?> type) {
		MergedAnnotations annotations = MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
		return this.types.stream()
			.filter(annotations::isPresent)
			.findFirst()
			.map((each) -> annotations.get(each).synthesize())
			.orElse(null);
	}

	/**
	 * Whether a pointcut is about these annotations. An advisor does not say, so it is
	 * shown a method that has one and a method that has none.
	 */
	boolean attracts(Pointcut pointcut) {
		return Samples.match(pointcut, this.beanPrefix) && !Samples.match(pointcut, "none");
	}

	/**
	 * The nearest context in which {@code @EnableMethodSecurity} switches these on.
	 */
	@Nullable ApplicationContext enabledIn(@Nullable ApplicationContext context) {
		return (context == null || context.containsLocalBean(this.beanPrefix + "AuthorizationMethodInterceptor"))
				? context : enabledIn(context.getParent());
	}

	boolean isWovenIn(ApplicationContext context) {
		return context.containsBean(this.beanPrefix + "Aspect$0");
	}

	String enablingAnnotation() {
		return "@EnableMethodSecurity(" + this.flag + " = true)";
	}

	String text(@Nullable Annotation annotation) {
		if (annotation == null) {
			return "@" + this.types.get(this.types.size() - 1).getSimpleName();
		}
		Object value = AnnotationUtils.getValue(annotation);
		Stream<?> values = (value instanceof String[] several) ? Stream.of(several) : Stream.ofNullable(value);
		return "@" + annotation.annotationType().getSimpleName() + ((value != null)
				? values.map((each) -> "\"" + each + "\"").collect(Collectors.joining(", ", "(", ")")) : "");
	}

	private interface Samples {

		@PreAuthorize("denyAll")
		void preAuthorize();

		@Secured("ROLE_SAMPLE")
		void secured();

		@DenyAll
		void jsr250();

		@PostAuthorize("denyAll")
		void postAuthorize();

		void none();

		static boolean match(Pointcut pointcut, String name) {
			return pointcut.getClassFilter().matches(Samples.class)
					&& pointcut.getMethodMatcher().matches(ClassUtils.getMethod(Samples.class, name), Samples.class);
		}

	}

}
