package io.github.authorizerequest.internal.map;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.language.RuleLanguage;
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
public final class MethodLayers {

	private static final Layer NONE = new Layer(Formula.TRUE, Set.of(), null, List.of());

	private static final List<Method> HANDLER_METHODS = Stream
		.of(Controller.class, HttpRequestHandler.class, HandlerFunction.class)
		.map((api) -> api.getMethods()[0])
		.toList();

	private final Map<ApplicationContext, Map<Object, MethodSecurity>> beans = new HashMap<>();

	private final Map<ApplicationContext, MethodRuleReader> readers = new HashMap<>();

	private final Map<List<Object>, MethodRule> rules = new HashMap<>();

	private final RuleLanguage language;

	private final List<String> guardAnnotations;

	MethodLayers(RuleLanguage language, List<String> guardAnnotations) {
		this.language = language;
		this.guardAnnotations = guardAnnotations;
	}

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
		boolean custom = security.hasCustomAdvisor(method);
		List<Formula> parts = new ArrayList<>();
		Set<String> authorities = new HashSet<>();
		List<String> enforced = new ArrayList<>();
		List<String> notes = new ArrayList<>();
		for (Check check : security.on(method)) {
			String text = check.text();
			if (check.state() == State.IGNORED) {
				notes.add(text + " is not enforced: " + check.reason());
				continue;
			}
			MethodRule rule = read(check, text);
			String doubt = custom ? "its advisor may not be the standard one" : rule.doubt();
			doubt = (check.reason() != null) ? check.reason() : doubt;
			parts.add((doubt != null)
					? new Formula.Unknown(text + Words.above(rule.formula()), "cannot be judged: " + doubt, null)
					: rule.formula());
			authorities.addAll(rule.authorities());
			enforced.add(text);
		}
		if (custom && parts.isEmpty()) {
			parts.add(new Formula.Unknown("<an authorization advisor>", "of the application's own guards the handler",
					null));
		}
		Formula all = (parts.size() == 1) ? parts.get(0) : new Formula.And(parts);
		return new Layer(parts.isEmpty() ? Formula.TRUE : all, authorities,
				enforced.isEmpty() ? null : String.join(" and ", enforced), notes);
	}

	private MethodRule read(Check check, String text) {
		Annotation annotation = check.annotation();
		if (annotation == null) {
			return new MethodRule(Formula.FALSE, check.reason());
		}
		return this.rules.computeIfAbsent(
				List.of(check.context(), text), (
						key) -> this.readers
							.computeIfAbsent(check.context(),
									(context) -> new MethodRuleReader((ConfigurableApplicationContext) context,
											this.language))
							.read(annotation));
	}

	/**
	 * The method security on one handler.
	 *
	 * @param formula what a call must pass
	 * @param authorities the authorities that the enforced annotations name
	 * @param text the enforced annotations
	 * @param notes what is not enforced
	 */
	public record Layer(Formula formula, Set<String> authorities, @Nullable String text, List<String> notes) {
	}

}
