package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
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

	// A type's hierarchy holds those of its supertypes, and so is larger.
	private static final Comparator<Class<?>> SUPERTYPES_FIRST = Comparator
		.comparing((type) -> RuleAnnotations.hierarchy(type).size());

	private final Class<?> controller;

	private final Method method;

	private final List<Method> annotatedMethods = new ArrayList<>();

	private final List<Class<?>> annotatedTypes = new ArrayList<>();

	public RuleFinder(Class<?> controller, Method handlerMethod) {
		this.controller = controller;
		this.method = AopUtils.getMostSpecificMethod(handlerMethod, controller);
		Set<Class<?>> types = new LinkedHashSet<>(RuleAnnotations.hierarchy(controller));
		// A proxy may add an interface that its target lacks.
		types.addAll(RuleAnnotations.hierarchy(this.method.getDeclaringClass()));
		for (Class<?> type : types) {
			for (AnnotatedElement ruled : RuleAnnotations.declaredBy(type)) {
				if (!(ruled instanceof Method candidate)) {
					this.annotatedTypes.add(type);
				}
				else if (candidate.equals(this.method) || overrides(candidate)) {
					this.annotatedMethods.add(candidate);
				}
			}
		}
	}

	boolean hasRule() {
		return !this.annotatedMethods.isEmpty() || !this.annotatedTypes.isEmpty();
	}

	Method method() {
		return this.method;
	}

	/**
	 * Whether all the rules that apply are ones that always hold, so that nobody has
	 * written one for this handler.
	 */
	boolean hasAlwaysRulesAlone(RuleSite site) {
		return this.annotatedMethods.isEmpty() && this.annotatedTypes.stream()
			.allMatch((type) -> RuleDeclaration.on(type, false, site, new ArrayList<>()).isEmpty());
	}

	/**
	 * The handler method and those it overrides, where they carry a rule.
	 */
	List<Method> annotatedMethods() {
		return this.annotatedMethods;
	}

	/**
	 * Returns the rules that a request must all pass. First come those that always hold,
	 * from the top of the hierarchy down. Then comes the method's rule or, if it has
	 * none, the rules of the class that declares it and of the controller.
	 */
	public List<RuleDeclaration> find(RuleSite site, Collection<Problem> problems) {
		List<RuleDeclaration> rules = new ArrayList<>();
		this.annotatedTypes.stream()
			.sorted(SUPERTYPES_FIRST)
			.forEach((type) -> rules.addAll(RuleDeclaration.on(type, true, site, problems)));
		for (Method annotated : this.annotatedMethods) {
			for (RuleDeclaration rule : RuleDeclaration.on(annotated, true, site, problems)) {
				rules.add(rule);
				problems
					.add(new Problem(site.describe(), rule.text(), "always = true is for a class or an interface, and "
							+ rule.place() + " is a method; move the rule to the class, or leave the attribute out"));
			}
		}
		rules.addAll(closest(this.annotatedMethods, Method::getDeclaringClass, site, problems));
		if (this.annotatedMethods.isEmpty()) {
			for (Class<?> type : new LinkedHashSet<>(List.of(this.method.getDeclaringClass(), this.controller))) {
				rules
					.addAll(closest(this.annotatedTypes.stream().filter((each) -> each.isAssignableFrom(type)).toList(),
							(each) -> each, site, problems));
			}
		}
		Set<String> texts = new HashSet<>();
		rules.removeIf((rule) -> !texts.add(rule.text()));
		return rules;
	}

	/**
	 * Returns the rule that no subtype's replaces, and reports it if there are several.
	 * Rules that always hold take no part in this.
	 */
	private static <E extends AnnotatedElement> List<RuleDeclaration> closest(List<E> elements,
			Function<E, Class<?>> typeOf, RuleSite site, Collection<Problem> problems) {
		Map<String, RuleDeclaration> rules = new LinkedHashMap<>();
		List<Class<?>> typesWithARule = new ArrayList<>();
		List<E> subtypesFirst = new ArrayList<>(elements);
		subtypesFirst.sort(Comparator.comparing(typeOf, SUPERTYPES_FIRST.reversed()));
		for (E element : subtypesFirst) {
			Class<?> type = typeOf.apply(element);
			if (typesWithARule.stream().noneMatch((other) -> other != type && type.isAssignableFrom(other))) {
				for (RuleDeclaration rule : RuleDeclaration.on(element, false, site, problems)) {
					rules.putIfAbsent(rule.text(), rule);
					typesWithARule.add(type);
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
		if (!candidate.getName().equals(this.method.getName()) || !isInherited(this.method) || !isInherited(candidate)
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
