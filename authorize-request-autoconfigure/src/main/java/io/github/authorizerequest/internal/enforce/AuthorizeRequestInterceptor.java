package io.github.authorizerequest.internal.enforce;

import java.util.Arrays;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Begins a {@link Dispatch} before the application's interceptors, and ends it after
 * them.
 *
 * @param table the handlers' guards
 * @param decisions the beans that decide, which an application without rules never needs
 */
public record AuthorizeRequestInterceptor(RuleTable table,
		Supplier<Decisions> decisions) implements AsyncHandlerInterceptor {

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		Guard guard = (handler instanceof HandlerMethod method) ? this.table.guardAsDeclared(method, request)
				: Guard.NO_METHOD;
		if (!guard.mayDeny() && !RulePromise.isMade(request)) {
			return true;
		}
		Dispatch dispatch = new Dispatch(this.decisions.get(), guard, request, response, handler);
		dispatch.beforeInterceptors();
		if (guard.mayDeny()) {
			dispatch.enter();
		}
		return true;
	}

	@Override
	public void afterConcurrentHandlingStarted(HttpServletRequest request, HttpServletResponse response,
			Object handler) {
		leave(handler, true);
	}

	@Override
	public void afterCompletion(HttpServletRequest request, HttpServletResponse response, Object handler,
			@Nullable Exception ex) {
		leave(handler, false);
	}

	private static void leave(Object handler, boolean resultMayFollow) {
		Dispatch dispatch = Dispatch.to(handler);
		if (dispatch != null) {
			dispatch.leave(resultMayFollow);
		}
	}

	/**
	 * Whether it is among a mapping's or a chain's interceptors, for each path and verb.
	 */
	public static boolean isIn(HandlerInterceptor @Nullable [] interceptors) {
		return interceptors != null && Arrays.stream(interceptors)
			.map((each) -> (each instanceof MappedInterceptor mapped) ? mapped.getInterceptor() : each)
			.anyMatch(AuthorizeRequestInterceptor.class::isInstance);
	}

}
