package io.github.authorizerequest.internal.map;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.methodsecurity.MethodRuleReader;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.mvc.Controller;

/**
 * Reads the method security on the handlers of one map, each bean and annotation once.
 */
final class MethodLayers {

	private static final Layer NONE = new Layer(List.of(), null, List.of());

	private static final List<Method> HANDLER_METHODS = Stream
		.of(Controller.class, HttpRequestHandler.class, HandlerFunction.class)
		.map((api) -> api.getMethods()[0])
		.toList();

	private final Map<ApplicationContext, Map<Object, MethodSecurity>> beans = new HashMap<>();

	private final Map<ApplicationContext, MethodRuleReader> readers = new HashMap<>();

	private final Map<List<Object>, MethodRule> rules = new HashMap<>();

	Layer of(Target target) {
		Object handler = target.handler();
		if (handler instanceof HandlerMethod method) {
			return of(target.context(), method.getBean(), method.getMethod());
		}
		if (handler == null) {
			return NONE;
		}
		Class<?> type = (handler instanceof String name) ? target.context().getType(name) : handler.getClass();
		for (Method method : HANDLER_METHODS) {
			if (type != null && method.getDeclaringClass().isAssignableFrom(type)) {
				return of(target.context(), handler, method);
			}
		}
		return NONE;
	}

	private Layer of(ApplicationContext context, Object bean, Method method) {
		MethodSecurity security = this.beans.computeIfAbsent(context, (key) -> new IdentityHashMap<>())
			.computeIfAbsent(bean, (key) -> MethodSecurity.of(context, bean));
		List<Check> checks = security.on(method);
		boolean custom = security.hasCustomAdvisor(method);
		if (checks.isEmpty() && !custom) {
			return NONE;
		}
		List<MethodRule> rules = new ArrayList<>();
		List<String> enforced = new ArrayList<>();
		List<String> notes = new ArrayList<>();
		for (Check check : checks) {
			String text = check.text();
			if (check.state() == State.IGNORED) {
				notes.add(text + " is not enforced: " + check.reason());
				continue;
			}
			MethodRule rule = read(check, text);
			if (check.reason() != null || custom) {
				rule = rule
					.doubted(Objects.requireNonNullElse(check.reason(), "its advisor may not be the standard one"));
			}
			if (rule.doubt() != null) {
				notes.add(text + " cannot be judged: " + rule.doubt());
			}
			enforced.add(text);
			rules.add(rule);
		}
		if (custom && rules.isEmpty()) {
			rules.add(MethodRule.UNKNOWN);
			notes.add("an authorization advisor of the application's own guards the handler");
		}
		return new Layer(rules, enforced.isEmpty() ? null : String.join(" and ", enforced), notes);
	}

	private MethodRule read(Check check, String text) {
		Annotation annotation = check.annotation();
		if (annotation == null) {
			return MethodRule.UNKNOWN;
		}
		return this.rules.computeIfAbsent(List.of(check.context(), text),
				(key) -> this.readers
					.computeIfAbsent(check.context(),
							(context) -> new MethodRuleReader((ConfigurableApplicationContext) context))
					.read(annotation));
	}

	/**
	 * The method security on one handler.
	 *
	 * @param rules the rules, all of which a call must pass
	 * @param text the enforced annotations
	 * @param notes what is not enforced, or cannot be judged
	 */
	record Layer(List<MethodRule> rules, @Nullable String text, List<String> notes) {
	}

}
