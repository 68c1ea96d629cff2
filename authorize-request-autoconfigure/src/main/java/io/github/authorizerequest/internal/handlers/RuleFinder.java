package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleSite;

import org.springframework.aop.support.AopUtils;
import org.springframework.core.ResolvableType;

/**
 * Finds the rules that apply to a handler. Spring Security's scanner is no help here: it
 * takes class rules from the declaring class alone, which leaves inherited handlers open.
 */
public final class RuleFinder {

	private final Class<?> controller;

	private final Method method;

	private final List<Method> annotatedMethods = new ArrayList<>();

	public RuleFinder(Class<?> controller, Method handlerMethod) {
		this.controller = controller;
		this.method = AopUtils.getMostSpecificMethod(handlerMethod, controller);
		Set<Class<?>> types = RuleAnnotations.hierarchy(controller);
		// A proxy may add an interface that its target lacks.
		types.addAll(RuleAnnotations.hierarchy(this.method.getDeclaringClass()));
		for (Class<?> type : types) {
			for (Method candidate : RuleAnnotations.methods(type).getOrDefault(this.method.getName(), List.of())) {
				if (candidate.equals(this.method) || overrides(candidate)) {
					this.annotatedMethods.add(candidate);
				}
			}
		}
	}

	Method method() {
		return this.method;
	}

	/**
	 * The handler method and those it overrides, where they carry a rule.
	 */
	List<Method> annotatedMethods() {
		return this.annotatedMethods;
	}

	/**
	 * Returns the rules that a request must all pass: none, one, or two class rules.
	 */
	public List<RuleDeclaration> find(RuleSite site, Collection<Problem> problems) {
		if (!this.annotatedMethods.isEmpty()) {
			return closest(this.annotatedMethods, Method::getDeclaringClass, site, problems);
		}
		Map<String, RuleDeclaration> rules = new LinkedHashMap<>();
		for (Class<?> type : new LinkedHashSet<>(List.of(this.method.getDeclaringClass(), this.controller))) {
			List<Class<?>> annotated = RuleAnnotations.hierarchy(type)
				.stream()
				.filter((each) -> !RuleAnnotations.on(each).isEmpty())
				.toList();
			closest(annotated, (each) -> each, site, problems).forEach((rule) -> rules.putIfAbsent(rule.text(), rule));
		}
		return List.copyOf(rules.values());
	}

	private static <E extends AnnotatedElement> List<RuleDeclaration> closest(List<E> elements,
			Function<E, Class<?>> typeOf, RuleSite site, Collection<Problem> problems) {
		Map<String, RuleDeclaration> rules = new LinkedHashMap<>();
		for (E element : elements) {
			boolean replaced = false;
			for (E other : elements) {
				replaced |= typeOf.apply(other) != typeOf.apply(element)
						&& typeOf.apply(element).isAssignableFrom(typeOf.apply(other));
			}
			if (!replaced) {
				for (RuleDeclaration rule : RuleDeclaration.on(element, site, problems)) {
					rules.putIfAbsent(rule.text(), rule);
				}
			}
		}
		if (rules.size() > 1) {
			String places = rules.values()
				.stream()
				.map(RuleDeclaration::place)
				.distinct()
				.collect(Collectors.joining(" and "));
			rules.keySet()
				.forEach((text) -> problems.add(new Problem(site.describe(), text, 0, text.length(),
						"competing rules on " + places + "; keep one, or give the handler one rule of its own")));
		}
		return List.copyOf(rules.values());
	}

	private boolean overrides(Method candidate) {
		if (!isInherited(this.method) || !isInherited(candidate)
				|| candidate.getDeclaringClass() == this.method.getDeclaringClass()
				|| candidate.getParameterCount() != this.method.getParameterCount()) {
			return false;
		}
		boolean packagePrivate = (candidate.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0;
		if (packagePrivate && !candidate.getDeclaringClass()
			.getPackageName()
			.equals(this.method.getDeclaringClass().getPackageName())) {
			return false;
		}
		return Arrays.equals(candidate.getParameterTypes(), this.method.getParameterTypes())
				|| IntStream.range(0, candidate.getParameterCount())
					.allMatch((i) -> parameterType(candidate, i) == parameterType(this.method, i));
	}

	private static boolean isInherited(Method method) {
		return (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0;
	}

	private Class<?> parameterType(Method method, int index) {
		return ResolvableType.forMethodParameter(method, index, this.controller).toClass();
	}

}
