package io.github.authorizerequest.internal.enforce;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Variables;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.security.core.Authentication;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;

/**
 * Reads path, query, header and cookie parameters ahead of MVC, with the resolvers and
 * binders of the adapter that will call the handler.
 */
public final class EarlyArguments {

	private final ApplicationContext root;

	private final PerContext<Map<MethodParameter, EarlyArgument>> arguments;

	public EarlyArguments(ApplicationContext root) {
		this.root = root;
		this.arguments = new PerContext<>(root, (context) -> new ConcurrentHashMap<>());
	}

	/**
	 * A guard's rule with the values that can be read from a request.
	 */
	public Evaluation evaluation(Guard guard, HandlerMethod handler, Authentication caller,
			HttpServletRequest request) {
		return new HandlerValues(this, guard, handler, new ServletWebRequest(request)).evaluation(caller);
	}

	public @Nullable Object resolve(HandlerMethod handler, int index, ServletWebRequest request) {
		EarlyArgument argument = this.arguments.of(request.getRequest())
			.computeIfAbsent(handler.getMethodParameters()[index],
					(parameter) -> new EarlyArgument(Dispatchers.context(request.getRequest(), this.root), handler,
							parameter));
		try {
			return argument.resolve(handler, request);
		}
		catch (Exception ex) {
			throw new Variables.BadValueException(ex);
		}
	}

}
