package io.github.authorizerequest.internal.mvc;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.expression.Evaluation;
import io.github.authorizerequest.internal.expression.Rule;
import io.github.authorizerequest.internal.expression.Variables;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.security.core.Authentication;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Gives a rule the values that the handler's parameters will get, from the resolvers and
 * binders of the adapter that will call the handler.
 */
public final class Arguments {

	private final ApplicationContext root;

	private final Map<ApplicationContext, Map<MethodParameter, HandlerArgument>> arguments = new ConcurrentReferenceHashMap<>();

	public Arguments(ApplicationContext root) {
		this.root = root;
	}

	@SuppressWarnings("unchecked")
	Evaluation evaluation(Rule rule, Guard guard, HandlerMethod handler, Authentication caller,
			HttpServletRequest request, @Nullable HttpServletResponse response) {
		Map<String, String> uriVariables = (Map<String, String>) Objects
			.requireNonNullElse(request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE), Map.of());
		return new Evaluation(rule, caller, request, uriVariables,
				rule.usesVariables()
						? new RequestVariables(guard, handler, new ServletWebRequest(request, response), uriVariables)
						: Variables.NONE);
	}

	private @Nullable Object resolve(HandlerMethod handler, int index, ServletWebRequest request) {
		ApplicationContext context = Dispatchers.context(request.getRequest(), this.root);
		HandlerArgument argument = this.arguments.computeIfAbsent(context, (key) -> new ConcurrentHashMap<>())
			.computeIfAbsent(handler.getMethodParameters()[index],
					(parameter) -> new HandlerArgument(context, handler, parameter));
		try {
			return argument.resolve(handler, request);
		}
		catch (Exception ex) {
			throw new Variables.BadValueException(ex);
		}
	}

	/**
	 * Resolves a value when the rule reaches it, and once.
	 */
	private final class RequestVariables implements Variables {

		private final Guard guard;

		private final HandlerMethod handler;

		private final ServletWebRequest request;

		private final Map<String, String> uriVariables;

		private final @Nullable Object[] values;

		RequestVariables(Guard guard, HandlerMethod handler, ServletWebRequest request,
				Map<String, String> uriVariables) {
			this.uriVariables = uriVariables;
			this.guard = guard;
			this.handler = handler;
			this.request = request;
			this.values = new Object[handler.getMethodParameters().length];
			Arrays.fill(this.values, this);
		}

		@Override
		public @Nullable Object value(String name) {
			Integer index = this.guard.variables().get(name);
			if (index == null) {
				return NONE.value(name);
			}
			if (index == HandlerSite.UNDECLARED) {
				return Variables.of(this.uriVariables).value(name);
			}
			if (this.values[index] == this) {
				this.values[index] = resolve(this.handler, index, this.request);
			}
			return this.values[index];
		}

	}

}
