package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.PriorityOrdered;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;

/**
 * Has a {@link Dispatch} decided after the application's interceptors. A servlet asks
 * this adapter first, whichever mapping chose the handler. The call itself is left to the
 * adapter that would have made it.
 *
 * @param decisions the beans that decide
 */
public record AuthorizeRequestHandlerAdapter(
		Decisions decisions) implements HandlerAdapters.Delegating, PriorityOrdered {

	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	@Override
	public boolean supports(Object handler) {
		Dispatch dispatch = DispatchStack.to(handler);
		if (dispatch != null) {
			// The application's adapter may look for the next one among all beans, and
			// must not find this one again.
			return dispatch.awaitsAdapter() || !dispatch.isBeingCalled();
		}
		return handler instanceof HandlerMethod method
				&& (!(RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current)
						|| this.decisions.table.guardAsDeclared(method, current.getRequest()).mayDeny());
	}

	@Override
	public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		HandlerAdapter adapter = this.decisions.adapters.calling(request, handler);
		Dispatch dispatch = DispatchStack.to(handler);
		if (dispatch != null && dispatch.awaitsAdapter()) {
			return dispatch.call(adapter, request, response);
		}
		// The handler's mapping lacks our interceptor, so the dispatch begins and ends
		// here.
		dispatch = new Dispatch(this.decisions, request, response, handler);
		DispatchStack.enter(dispatch);
		try {
			return dispatch.call(adapter, request, response);
		}
		finally {
			DispatchStack.leave(dispatch, true);
		}
	}

}
