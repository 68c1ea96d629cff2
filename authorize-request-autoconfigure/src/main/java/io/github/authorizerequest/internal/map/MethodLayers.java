package io.github.authorizerequest.internal.map;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.handlers.AnnotationNames;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.methodsecurity.ActuatorOperations;
import io.github.authorizerequest.internal.methodsecurity.ActuatorOperations.Call;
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
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.SessionAttributes;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.mvc.Controller;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Reads the method security on the handlers of one map, each bean and annotation once.
 */
public final class MethodLayers {

	private static final String ACTUATOR = "org.springframework.boot.webmvc.actuate.";

	private static final Layer NONE = new Layer(Formula.TRUE, Set.of(), null, List.of());

	private static final Formula IN_SESSION = new Formula.Unknown(Kind.EXPRESSION,
			"<the model attribute is in the session>", "spares the call of its method", null);

	private static final List<Method> HANDLER_METHODS = Stream
		.of(Controller.class, HttpRequestHandler.class, HandlerFunction.class)
		.map((api) -> api.getMethods()[0])
		.toList();

	private final Map<ApplicationContext, Map<Object, MethodSecurity>> beans = new HashMap<>();

	private final Map<ApplicationContext, MethodRuleReader> readers = new HashMap<>();

	private final Map<List<Object>, MethodRule> rules = new HashMap<>();

	private final Map<ApplicationContext, Map<HandlerMethod, Call>> operations = new HashMap<>();

	private final Map<MethodSecurity, Map<Method, Layer>> modelMethods = new IdentityHashMap<>();

	private final RuleLanguage language;

	private final List<String> guardAnnotations;

	MethodLayers(RuleLanguage language, List<String> guardAnnotations) {
		this.language = language;
		this.guardAnnotations = guardAnnotations;
	}

	Layer of(Target target) {
		Object handler = target.handler();
		if (handler instanceof HandlerMethod method) {
			return of(target.context(), method);
		}
		if (handler == null) {
			return NONE;
		}
		Class<?> type = (handler instanceof String name) ? target.context().getType(name) : handler.getClass();
		for (Method method : HANDLER_METHODS) {
			if (type != null && method.getDeclaringClass().isAssignableFrom(type)) {
				return of(security(target.context(), handler), method, this.guardAnnotations);
			}
		}
		return NONE;
	}

	private Layer of(ApplicationContext context, HandlerMethod handler) {
		if (handler.getBeanType().getName().startsWith(ACTUATOR)) {
			Call call = this.operations.computeIfAbsent(context, ActuatorOperations::in).get(handler);
			return (call != null) ? of(security(context, call.bean()), call.method(), this.guardAnnotations) : NONE;
		}
		MethodSecurity security = security(context, handler.getBean());
		Layer layer = of(security, handler.getMethod(), this.guardAnnotations);
		for (Map.Entry<Method, Layer> before : this.modelMethods.computeIfAbsent(security, this::modelMethods)
			.entrySet()) {
			layer = layer.after(before.getKey(), before.getValue());
		}
		return layer;
	}

	private MethodSecurity security(ApplicationContext context, Object bean) {
		return this.beans.computeIfAbsent(context, (key) -> new IdentityHashMap<>())
			.computeIfAbsent(bean, (key) -> MethodSecurity.of(context, bean));
	}

	/**
	 * Reads the guarded {@code @ModelAttribute} methods of a controller. Spring MVC calls
	 * them through the proxy before each of its handlers.
	 */
	private Map<Method, Layer> modelMethods(MethodSecurity security) {
		Class<?> type = security.type();
		if (!MethodSecurity.mayBeOn(type) || !AnnotationNames.in(type).contains(ModelAttribute.class.getName())) {
			return Map.of();
		}
		Map<Method, Layer> layers = new TreeMap<>(Comparator.comparing(Method::toString));
		for (Method method : MethodIntrospector.selectMethods(type,
				RequestMappingHandlerAdapter.MODEL_ATTRIBUTE_METHODS)) {
			Layer layer = of(security, method, List.of());
			if (layer.text() != null) {
				layers.put(method, AnnotatedElementUtils.hasAnnotation(type, SessionAttributes.class)
						? layer.withFormula(new Formula.Or(List.of(layer.formula(), IN_SESSION))) : layer);
			}
		}
		return layers;
	}

	private Layer of(MethodSecurity security, Method method, List<String> guardNames) {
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
		List<GuardAnnotation> guards = GuardAnnotation.on(method, security.type(), guardNames);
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

		// The text stays the handler's own, so a snapshot changes only if access does.
		private Layer after(Method modelMethod, Layer first) {
			if (Objects.equals(first.text, this.text)) {
				return this;
			}
			return new Layer(new Formula.And(List.of(first.formula, this.formula)),
					Stream.concat(this.authorities.stream(), first.authorities.stream()).collect(Collectors.toSet()),
					this.text,
					Stream.concat(this.notes.stream(), Stream
						.of("the @ModelAttribute method " + modelMethod.getName() + " runs first, under " + first.text))
						.toList(),
					this.checks, this.guards, this.decides);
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
