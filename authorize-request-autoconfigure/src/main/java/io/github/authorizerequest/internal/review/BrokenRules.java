package io.github.authorizerequest.internal.review;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RootModel;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.reading.MethodExpressions;
import io.github.authorizerequest.internal.routes.ServedRoute;

import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.method.HandlerMethod;

/**
 * Finds each {@code @PreAuthorize} or {@code @PostAuthorize} on a handler that is wrong
 * as Spring evaluates it. A rule of ours needs no such check, since it would stop
 * start-up.
 */
final class BrokenRules {

	private final Map<ApplicationContext, Map<Object, MethodSecurity>> beans = new HashMap<>();

	private final Map<ApplicationContext, MethodSecurityExpressionHandler> handlers = new HashMap<>();

	/**
	 * By context and text, the faults of expressions that mean the same on any method.
	 */
	private final Map<List<Object>, List<Problem>> shared = new HashMap<>();

	private final RuleLanguage language;

	BrokenRules(RuleLanguage language) {
		this.language = language;
	}

	List<Found> in(List<MappedRoute> routes) {
		List<Found> found = new ArrayList<>();
		for (MappedRoute mapped : routes) {
			ServedRoute route = mapped.rules().route();
			if (mapped.rules().methodSecurity().text() != null
					&& route.target().handler() instanceof HandlerMethod handler) {
				List<String> faults = faults(route.target().context(), handler);
				if (!faults.isEmpty()) {
					found.add(Found.on(route, FindingKind.BROKEN_RULE, String.join(" ", faults)
							+ " Spring does not notice at start-up: calls fail, or the wrong callers get in or are kept out. "
							+ Reach.of(mapped) + " Mend the annotation."));
				}
			}
		}
		return found;
	}

	private List<String> faults(ApplicationContext context, HandlerMethod handler) {
		MethodSecurity security = this.beans.computeIfAbsent(context, (key) -> new IdentityHashMap<>())
			.computeIfAbsent(handler.getBean(), (bean) -> MethodSecurity.of(context, bean));
		List<String> faults = new ArrayList<>();
		for (Check check : security.on(handler.getMethod())) {
			// An annotation that Spring ignores is a finding of another kind.
			if (check.state() == State.IGNORED) {
				continue;
			}
			Annotation annotation = check.annotation();
			boolean standard = !security.hasCustomAdvisor(handler.getMethod());
			if (annotation == null && standard) {
				faults.add(check.text() + " is broken: several such annotations compete.");
			}
			else if (annotation instanceof PreAuthorize || annotation instanceof PostAuthorize) {
				String text = (annotation instanceof PreAuthorize pre) ? pre.value()
						: ((PostAuthorize) annotation).value();
				problems(text, check, context, handler, security.type(), standard).stream()
					.map((problem) -> describe(check, problem))
					.distinct()
					.forEach(faults::add);
			}
		}
		return faults;
	}

	private List<Problem> problems(String text, Check check, ApplicationContext owner, HandlerMethod handler,
			Class<?> type, boolean standard) {
		List<Object> key = List.of(check.context(), text, standard);
		List<Problem> problems = this.shared.get(key);
		if (problems != null) {
			return problems;
		}
		ConfigurableListableBeanFactory factory = ((ConfigurableApplicationContext) owner).getBeanFactory();
		Object bean = (handler.getBean() instanceof String name) ? BeanTypes.existing(factory, name)
				: handler.getBean();
		MethodExpressions expressions = new MethodExpressions(
				this.handlers.computeIfAbsent(check.context(), MethodExpressions::handlerOf),
				AopUtils.getMostSpecificMethod(handler.getMethod(), type), type);
		// An advisor of the application's brings an expression handler that we cannot
		// see.
		problems = this.language.faultsUnderMethodSecurity(text, expressions,
				standard ? expressions.root(bean) : RootModel.UNKNOWN, expressions.handler().getExpressionParser(),
				(ConfigurableApplicationContext) check.context());
		if (expressions.hasSpringsHandler() && !text.contains("#")) {
			this.shared.put(key, problems);
		}
		return problems;
	}

	private static String describe(Check check, Problem problem) {
		String message = problem.message();
		return check.text() + " is broken" + (problem.marked().isBlank() ? "" : " at \"" + problem.marked() + "\"")
				+ ": " + message + (message.endsWith("?") ? "" : ".");
	}

}
