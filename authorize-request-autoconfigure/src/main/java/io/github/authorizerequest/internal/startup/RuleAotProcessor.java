package io.github.authorizerequest.internal.startup;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.handlers.RuleDeclaration;
import io.github.authorizerequest.internal.language.RuleSite;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.MemberCategory;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Registers for reflection the beans and {@code T(...)} types that handlers' rules name.
 */
final class RuleAotProcessor implements BeanFactoryInitializationAotProcessor {

	// Names in string literals match too; a spare hint does no harm.
	private static final Pattern NAMED = Pattern.compile("@(\\w+|'[^']+')|\\bT\\(\\s*([\\w.$]+)\\s*\\)");

	@Override
	public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
		Set<Class<?>> types = new LinkedHashSet<>();
		StrayAnnotations.forEach(beans, (bean, element) -> {
			types.add(bean);
			for (RuleDeclaration rule : RuleDeclaration.on(element, RuleSite.withAnyVariable(bean.getName()),
					new ArrayList<>())) {
				NAMED.matcher(rule.text())
					.results()
					.map((name) -> type(beans, name))
					.filter(Objects::nonNull)
					.forEach(types::add);
			}
		});
		return (generation,
				code) -> types.forEach((type) -> generation.getRuntimeHints()
					.reflection()
					.registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS, MemberCategory.ACCESS_PUBLIC_FIELDS));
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
