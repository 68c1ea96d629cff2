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
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.methodsecurity.GuardAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.methodsecurity.MethodRuleReader;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import jakarta.annotation.security.PermitAll;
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
		List<Check> checks = security.on(method).stream().filter((check) -> !isLeftToApplication(check)).toList();
		for (Check check : checks) {
			String text = check.text();
			if (check.state() == State.IGNORED) {
				notes.add(text + " is not enforced: " + check.reason());
				continue;
			}
			MethodRule rule = read(check, text);
			String doubt = custom ? "its advisor may not be the standard one" : rule.doubt();
			doubt = (check.reason() != null) ? check.reason() : doubt;
			parts.add((doubt != null) ? new Formula.Unknown(Kind.OWN_CODE, text + Words.above(rule.formula()),
					"cannot be judged: " + doubt, null) : rule.formula());
			authorities.addAll(rule.authorities());
			enforced.add(text);
		}
		if (custom && parts.isEmpty()) {
			parts.add(new Formula.Unknown(Kind.OWN_CODE, "<an authorization advisor>",
					"of the application's own guards the handler", null));
		}
		List<GuardAnnotation> guards = GuardAnnotation.on(method, security.type(), this.guardAnnotations);
		guards.stream().map(GuardAnnotation::text).distinct().sorted().forEach((text) -> {
			parts.add(new Formula.Unknown(Kind.OWN_CODE, text, "is read by the application's own code", null));
			enforced.add(text);
		});
		Formula all = (parts.size() == 1) ? parts.get(0) : new Formula.And(parts);
		return new Layer(parts.isEmpty() ? Formula.TRUE : all, authorities,
				enforced.isEmpty() ? null : String.join(" and ", enforced), notes, checks, guards, !parts.isEmpty());
	}

	// An interceptor of the application's may read @RolesAllowed, for one.
	private boolean isLeftToApplication(Check check) {
		Annotation annotation = check.annotation();
		return check.state() == State.IGNORED && annotation != null
				&& GuardAnnotation.isNamed(annotation.annotationType(), this.guardAnnotations);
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
	 * @param text the enforced annotations, and the application's own
	 * @param notes remarks for a reader, such as what is not enforced
	 * @param checks Spring's annotations on the handler, enforced or not
	 * @param guards the application's own annotations on it
	 * @param decides whether method security or one of those guards the handler
	 */
	public record Layer(Formula formula, Set<String> authorities, @Nullable String text, List<String> notes,
			List<Check> checks, List<GuardAnnotation> guards, boolean decides) {

		Layer(Formula formula, Set<String> authorities, @Nullable String text, List<String> notes) {
			this(formula, authorities, text, notes, List.of(), List.of(), false);
		}

		Layer withFormula(Formula other) {
			return new Layer(other, this.authorities, this.text, this.notes, this.checks, this.guards, this.decides);
		}

		/**
		 * The annotations that Spring ignores, but for {@code @PermitAll}: it would stop
		 * nobody, and many applications read it themselves to build their URL rules.
		 */
		public List<Check> unenforced() {
			return this.checks.stream()
				.filter((check) -> check.state() == State.IGNORED && !(check.annotation() instanceof PermitAll))
				.toList();
		}

	}

}
