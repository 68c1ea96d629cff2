package io.github.authorizerequest.internal.mvc;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.expression.InvalidRulesException;
import io.github.authorizerequest.internal.expression.Problem;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;

/**
 * Finds rules on beans where no request would ever meet them.
 */
public final class StrayAnnotations {

	private static final List<String> MAPPINGS = List.of("org.springframework.web.service.annotation.HttpExchange",
			"org.springframework.web.bind.annotation.RequestMapping");

	private StrayAnnotations() {
	}

	/**
	 * Stops start-up if any bean carries a rule, in an application that enforces none.
	 */
	public static void refuseAll(ConfigurableListableBeanFactory beans, String reason) {
		List<Problem> problems = new ArrayList<>();
		forEach(beans, (bean, element) -> problems.add(problem(element, reason)));
		if (!problems.isEmpty()) {
			throw new InvalidRulesException(problems);
		}
	}

	static void check(ConfigurableListableBeanFactory beans, Survey survey) {
		forEach(beans, (bean, element) -> {
			if (survey.served.contains(element)) {
				return;
			}
			if (!survey.served.contains(bean) && !AnnotatedElementUtils.hasAnnotation(bean, Controller.class)) {
				survey.problems.add(problem(element, bean.getSimpleName()
						+ " is not a controller, so this would never be enforced; on a service use method security (@PreAuthorize)"));
			}
			else {
				survey.problems.add(problem(element, (element instanceof Method)
						? "this method is not a handler of any mapping, so this would never be enforced; map it, or remove the rule"
						: bean.getSimpleName()
								+ " has no HTTP handler, so this would never be enforced; for messaging or GraphQL use method security (@PreAuthorize)"));
			}
		});
	}

	private static Problem problem(AnnotatedElement element, String reason) {
		String text = MergedAnnotations.from(RuleAnnotations.on(element).get(0))
			.get(AuthorizeRequest.class)
			.getString("value");
		return new Problem(RuleAnnotations.name(element), text, reason);
	}

	/**
	 * Visits each class and method that carries a rule, with the class of its bean.
	 */
	static void forEach(ConfigurableListableBeanFactory beans, BiConsumer<Class<?>, AnnotatedElement> action) {
		beans.getBeanNamesIterator().forEachRemaining((name) -> {
			boolean isTemplate = beans.containsBeanDefinition(name) && beans.getBeanDefinition(name).isAbstract();
			Class<?> bean = isTemplate ? null : BeanTypes.behind(beans, name);
			if (bean != null && !bean.getName().startsWith("org.springframework.")) {
				for (Class<?> type : RuleAnnotations.hierarchy(bean)) {
					if (!type.getName().startsWith("org.springframework.") && !isHttpClient(bean, type)) {
						if (!RuleAnnotations.on(type).isEmpty()) {
							action.accept(bean, type);
						}
						RuleAnnotations.methods(type)
							.values()
							.forEach((methods) -> methods.forEach((method) -> action.accept(bean, method)));
					}
				}
			}
		});
	}

	/**
	 * A generated client shares its interface with a server, whose rules these are.
	 */
	private static boolean isHttpClient(Class<?> bean, Class<?> type) {
		return (bean.isInterface() || Proxy.isProxyClass(bean)) && type.isInterface()
				&& Arrays.stream(type.getMethods())
					.anyMatch((method) -> MAPPINGS.stream().anyMatch(MergedAnnotations.from(method)::isPresent));
	}

}
