package io.github.authorizerequest.internal.mvc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.expression.Callers;
import io.github.authorizerequest.internal.expression.Evaluation;
import io.github.authorizerequest.internal.expression.Judge;
import io.github.authorizerequest.internal.expression.Rule;
import io.github.authorizerequest.internal.expression.Variables;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Enforces a handler's rule once the handler is known, and before any argument is bound.
 */
public final class AuthorizeRequestInterceptor implements AsyncHandlerInterceptor {

	private static final String STARTED_ASYNC = AuthorizeRequestInterceptor.class.getName() + ".STARTED_ASYNC";

	private final RuleTable table;

	private final Judge judge;

	private final Arguments arguments;

	private final SecurityContexts contexts;

	private final Denials denials;

	private final Supplier<DecisionListener[]> listeners;

	public AuthorizeRequestInterceptor(ApplicationContext root, RuleTable table, Judge judge, Arguments arguments,
			SecurityContexts contexts) {
		this.table = table;
		this.judge = judge;
		this.arguments = arguments;
		this.contexts = contexts;
		this.denials = new Denials(root);
		this.listeners = SingletonSupplier
			.of(() -> root.getBeansOfType(DecisionListener.class).values().toArray(DecisionListener[]::new));
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		boolean expectsRule = AnnotatedHandlers.takePromise(request);
		if (!(handler instanceof HandlerMethod method)) {
			return !expectsRule || refuse(request, response, handler, "a handler that is no controller method",
					AnnotatedHandlers.BROKEN_PROMISE);
		}
		Guard guard = this.table.guard(method, request);
		Rule rule = guard.rule();
		if (rule == null && expectsRule) {
			return refuse(request, response, handler, guard.name(), AnnotatedHandlers.BROKEN_PROMISE);
		}
		if (guard.closed() != null) {
			boolean errorPage = rule == null && request.getDispatcherType() == DispatcherType.ERROR;
			return errorPage || refuse(request, response, handler, guard.name(), guard.closed());
		}
		if (rule == null || completesGrantedRequest(request, guard)) {
			return true;
		}
		Authentication caller = this.contexts.current();
		Evaluation evaluation = this.arguments.evaluation(rule, guard, method,
				(caller != null) ? caller : Callers.ANONYMOUS, request, response);
		AuthorizationResult result;
		try {
			result = this.judge.decide(evaluation, guard.name());
		}
		catch (Variables.BadValueException ex) {
			throw ex.reason();
		}
		return conclude(request, response, handler, guard.name(), caller, result);
	}

	private boolean refuse(HttpServletRequest request, HttpServletResponse response, Object handler, String name,
			String reason) throws ServletException {
		return conclude(request, response, handler, name, this.contexts.current(), Judge.refuse(name, reason));
	}

	private boolean conclude(HttpServletRequest request, HttpServletResponse response, Object handler, String name,
			@Nullable Authentication caller, AuthorizationResult result) throws ServletException {
		for (DecisionListener listener : this.listeners.get()) {
			listener.decided(name, (caller != null) ? caller : Callers.ANONYMOUS, request, result);
		}
		if (result == Judge.GRANTED) {
			return true;
		}
		this.denials.answer(request, response, handler, caller, result);
		return false;
	}

	/**
	 * The dispatch that writes an async result does not call the handler again, and
	 * behind a stateless filter it has no authentication to check.
	 */
	private static boolean completesGrantedRequest(HttpServletRequest request, Guard guard) {
		return request.getDispatcherType() == DispatcherType.ASYNC
				&& WebAsyncUtils.getAsyncManager(request).hasConcurrentResult()
				&& request.getAttribute(STARTED_ASYNC) instanceof List<?> granted && granted.contains(guard);
	}

	@Override
	public void afterConcurrentHandlingStarted(HttpServletRequest request, HttpServletResponse response,
			Object handler) {
		if (handler instanceof HandlerMethod method) {
			// After a forward, each handler on the way is told.
			List<Object> granted = new ArrayList<>();
			if (request.getAttribute(STARTED_ASYNC) instanceof List<?> earlier) {
				granted.addAll(earlier);
			}
			granted.add(this.table.guard(method, request));
			request.setAttribute(STARTED_ASYNC, granted);
		}
	}

	/**
	 * Whether it is among a mapping's or a chain's interceptors, for each path and verb.
	 */
	static boolean isIn(HandlerInterceptor @Nullable [] interceptors) {
		return interceptors != null && Arrays.stream(interceptors)
			.map((each) -> (each instanceof MappedInterceptor mapped) ? mapped.getInterceptor() : each)
			.anyMatch(AuthorizeRequestInterceptor.class::isInstance);
	}

}
