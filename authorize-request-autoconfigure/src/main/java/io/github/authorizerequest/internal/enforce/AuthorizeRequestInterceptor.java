package io.github.authorizerequest.internal.enforce;

import java.util.Arrays;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Begins a {@link Dispatch} before the application's interceptors, and ends it after
 * them.
 *
 * @param decisions the beans that decide
 */
public record AuthorizeRequestInterceptor(Decisions decisions) implements AsyncHandlerInterceptor {

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		Dispatch dispatch = new Dispatch(this.decisions, request, response, handler);
		dispatch.beforeInterceptors();
		if (dispatch.isGuarded()) {
			DispatchStack.enter(dispatch);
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
		Dispatch dispatch = DispatchStack.to(handler);
		if (dispatch != null) {
			DispatchStack.leave(dispatch, resultMayFollow);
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
