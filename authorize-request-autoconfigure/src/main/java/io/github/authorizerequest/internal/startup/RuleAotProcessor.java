package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.handlers.RuleDeclaration;
import io.github.authorizerequest.internal.language.RuleSite;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Registers for reflection the beans, {@code T(...)} types and parameters that handlers'
 * rules name.
 */
final class RuleAotProcessor implements BeanFactoryInitializationAotProcessor {

	// Names in string literals match too; a spare hint does no harm.
	private static final Pattern NAMED = Pattern.compile("@(\\w+|'[^']+')|\\bT\\(\\s*([\\w.$]+)\\s*\\)");

	private static final Pattern VARIABLE = Pattern.compile("#([\\p{L}\\p{N}_$]+)");

	@Override
	public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
		Set<Class<?>> types = new LinkedHashSet<>();
		Set<ResolvableType> arguments = new LinkedHashSet<>();
		StrayAnnotations.forEach(beans, (bean, element) -> {
			types.add(bean);
			List<RuleDeclaration> rules = Stream.of(true, false)
				.flatMap((always) -> RuleDeclaration
					.on(element, always, RuleSite.withAnyVariable(bean.getName()), new ArrayList<>())
					.stream())
				.toList();
			for (RuleDeclaration rule : rules) {
				NAMED.matcher(rule.text())
					.results()
					.map((name) -> type(beans, name))
					.filter(Objects::nonNull)
					.forEach(types::add);
				Set<String> variables = VARIABLE.matcher(rule.text())
					.results()
					.map((name) -> name.group(1))
					.collect(Collectors.toSet());
				for (Method method : (element instanceof Method own) ? new Method[] { own }
						: ReflectionUtils.getUniqueDeclaredMethods(bean, ReflectionUtils.USER_DECLARED_METHODS)) {
					addNamed(method, bean, variables, arguments);
				}
			}
		});
		arguments.forEach((argument) -> types.add(argument.toClass()));
		return (generation, code) -> {
			ReflectionHints hints = generation.getRuntimeHints().reflection();
			types.forEach((type) -> hints.registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS,
					MemberCategory.ACCESS_PUBLIC_FIELDS));
			// This follows properties, as in #note.owner.name.
			for (ResolvableType argument : arguments) {
				new BindingReflectionHintsRegistrar().registerReflectionHints(hints, argument.toClass(),
						argument.getType());
			}
		};
	}

	private static void addNamed(Method method, Class<?> bean, Set<String> variables, Set<ResolvableType> arguments) {
		for (int i = 0; i < method.getParameterCount(); i++) {
			Parameter parameter = method.getParameters()[i];
			if (variables.contains(parameter.getName()) || MergedAnnotations.from(parameter)
				.stream()
				.anyMatch((annotation) -> variables.contains(annotation.getValue("name").orElse("").toString()))) {
				arguments.add(ResolvableType.forMethodParameter(method, i, bean));
			}
		}
	}

	private static @Nullable Class<?> type(ConfigurableListableBeanFactory beans, MatchResult name) {
		if (name.group(1) != null) {
			String bean = name.group(1).replace("'", "");
			return beans.containsBean(bean) ? BeanTypes.behind(beans, bean) : null;
		}
		return Stream.of(name.group(2), "java.lang." + name.group(2))
			.filter((each) -> ClassUtils.isPresent(each, beans.getBeanClassLoader()))
			.findFirst()
			.map((each) -> ClassUtils.resolveClassName(each, beans.getBeanClassLoader()))
			.orElse(null);
	}

}
