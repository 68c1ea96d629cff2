package io.github.authorizerequest.internal.reading;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

import io.github.authorizerequest.internal.language.RootModel;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.language.Suggestions;
import io.github.authorizerequest.internal.rule.Callers;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.ResolvableType;
import org.springframework.expression.EvaluationContext;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.core.parameters.DefaultSecurityParameterNameDiscoverer;
import org.springframework.security.util.SimpleMethodInvocation;

/**
 * What Spring's method security offers to the expressions on one method.
 *
 * @param handler the handler that evaluates them
 * @param method the method, as the class behind any proxy has it
 * @param type that class
 */
public record MethodExpressions(MethodSecurityExpressionHandler handler, Method method,
		Class<?> type) implements RuleSite {

	private static final String CONFIGURATION = "_prePostMethodSecurityConfiguration";

	/**
	 * Returns the handler that {@code @EnableMethodSecurity} uses, or without that, one
	 * as it would make.
	 */
	public static MethodSecurityExpressionHandler handlerOf(ApplicationContext context) {
		return context.containsBean(CONFIGURATION)
				? SpringFields.get(context.getBean(CONFIGURATION),
						"preAuthorizeAuthorizationManager.registry.expressionHandler")
				: new DefaultMethodSecurityExpressionHandler();
	}

	/**
	 * A handler shows its functions only by making a context, so it is asked for one.
	 */
	public RootModel root(@Nullable Object bean) {
		try {
			EvaluationContext sample = this.handler.createEvaluationContext(() -> Callers.ANONYMOUS,
					new SimpleMethodInvocation(bean, this.method, new Object[this.method.getParameterCount()]));
			return new RootModel(Objects.requireNonNull(sample.getRootObject().getValue()).getClass(), sample);
		}
		catch (RuntimeException ex) {
			return RootModel.UNKNOWN;
		}
	}

	public boolean hasSpringsHandler() {
		return this.handler.getClass() == DefaultMethodSecurityExpressionHandler.class;
	}

	@Override
	public String describe() {
		return this.method.getName();
	}

	@Override
	public ResolvableType variableType(String name) {
		ParameterNameDiscoverer discoverer = (this.handler instanceof DefaultMethodSecurityExpressionHandler)
				? SpringFields.get(this.handler, "parameterNameDiscoverer")
				: new DefaultSecurityParameterNameDiscoverer();
		@Nullable String[] found = discoverer.getParameterNames(this.method);
		List<@Nullable String> names = (found != null) ? Arrays.asList(found) : List.of();
		for (int i = this.method.getParameterCount() - 1; i >= 0; i--) {
			if ((i < names.size() && name.equals(names.get(i))) || name.equals("p" + i) || name.equals("a" + i)) {
				return ResolvableType.forMethodParameter(BridgeMethodResolver.findBridgedMethod(this.method), i,
						this.type);
			}
		}
		// The application's handler may set a variable for some callers or requests only.
		if (!hasSpringsHandler()) {
			return ResolvableType.forClass(Object.class);
		}
		List<String> usable = names.stream().filter(Objects::nonNull).map(String::valueOf).toList();
		throw new IllegalArgumentException("no such variable, so Spring takes it for null; this handler has "
				+ (usable.isEmpty() ? "none" : "#" + String.join(", #", usable))
				+ ((usable.size() > 1) ? Suggestions.didYouMean(name, usable) : "")
				+ ((found == null && this.method.getParameterCount() > 0) ? " (compile with -parameters)" : ""));
	}

}
