package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.handlers.RuleAnnotations;
import io.github.authorizerequest.internal.handlers.RuleFinder;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.methodsecurity.MethodAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ClassUtils;

/**
 * Finds GraphQL and messaging methods that stand under a rule. Their calls pass no
 * interceptor of Spring MVC's, so only method security can guard them.
 */
final class NonHttpMethods {

	// Queries, mutations, subscriptions and brokers' listeners are composed of these.
	private static final Set<String> MAPPINGS = Set.of(
			"org.springframework.graphql.data.method.annotation.SchemaMapping",
			"org.springframework.graphql.data.method.annotation.BatchMapping",
			"org.springframework.graphql.data.federation.EntityMapping",
			"org.springframework.messaging.handler.annotation.MessageMapping",
			"org.springframework.messaging.simp.annotation.SubscribeMapping",
			"org.springframework.messaging.rsocket.annotation.ConnectMapping",
			"org.springframework.messaging.rsocket.service.RSocketExchange");

	private static final boolean PRESENT = MAPPINGS.stream()
		.anyMatch((name) -> ClassUtils.isPresent(name, NonHttpMethods.class.getClassLoader()));

	private static final Set<String> OPEN = Set.of("permitAll", "permitAll()");

	private NonHttpMethods() {
	}

	/**
	 * Checks a bean whose rules some HTTP handler answers to.
	 */
	static void check(ConfigurableListableBeanFactory beans, String name, Class<?> bean, List<Problem> problems) {
		if (!PRESENT) {
			return;
		}
		MethodIntrospector.selectMethods(bean, NonHttpMethods::mapping)
			.entrySet()
			.stream()
			.sorted(Map.Entry.comparingByKey(Comparator.comparing(Method::toString)))
			.forEach((mapped) -> {
				Method method = mapped.getKey();
				String place = RuleAnnotations.name(bean, method) + " (@" + mapped.getValue() + ")";
				new RuleFinder(bean, method).find(RuleSite.withAnyVariable(place), new ArrayList<>())
					.stream()
					.filter((rule) -> !OPEN.contains(rule.text().strip()))
					.findFirst()
					.ifPresent((rule) -> {
						String remedy = remedy(MethodSecurity.of(context(beans), name), method);
						if (remedy != null) {
							problems.add(new Problem(place, rule.text(), "the rule on " + rule.place()
									+ " is enforced on HTTP handlers alone, so GraphQL or a message would pass it by; "
									+ remedy));
						}
					});
			});
	}

	private static @Nullable String mapping(Method method) {
		return MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY)
			.stream()
			.filter((annotation) -> MAPPINGS.contains(annotation.getType().getName()))
			.map(MergedAnnotation::getRoot)
			.map((annotation) -> annotation.getType().getSimpleName())
			.findFirst()
			.orElse(null);
	}

	/**
	 * Says what is missing, unless method security decides before the method runs.
	 */
	private static @Nullable String remedy(MethodSecurity security, Method method) {
		List<Check> checks = security.on(method);
		if (security.hasCustomAdvisor(method) || checks.stream()
			.anyMatch((check) -> check.state() != State.IGNORED && check.group() != MethodAnnotation.POST_AUTHORIZE)) {
			return null;
		}
		return checks.stream()
			.map((check) -> check.text() + " does not guard it, as "
					+ ((check.state() == State.IGNORED) ? check.reason() : "the method runs first") + "; ")
			.collect(Collectors.joining())
				+ "guard it with method security (@PreAuthorize), or move it out from under the rule";
	}

	/**
	 * A context offers itself for injection through its bean factory.
	 */
	private static ApplicationContext context(ConfigurableListableBeanFactory beans) {
		Method wantsContext = ClassUtils.getMethod(MethodSecurity.class, "of", ApplicationContext.class, Object.class);
		return (ApplicationContext) Objects.requireNonNull(beans
			.resolveDependency(new DependencyDescriptor(new MethodParameter(wantsContext, 0), true, false), null));
	}

}
