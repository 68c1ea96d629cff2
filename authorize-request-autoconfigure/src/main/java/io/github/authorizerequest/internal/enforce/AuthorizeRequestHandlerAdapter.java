package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.internal.handlers.Guard;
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
 * The second moment, after the application's interceptors. A servlet asks this adapter
 * first, whichever mapping chose the handler; it decides, and leaves the call to the
 * adapter that would have made it.
 */
public final class AuthorizeRequestHandlerAdapter implements HandlerAdapters.Delegating, PriorityOrdered {

	private final ThreadLocal<@Nullable Object> undecided = new ThreadLocal<>();

	private final Decisions decisions;

	private final ServletAdapters adapters;

	public AuthorizeRequestHandlerAdapter(Decisions decisions, ServletAdapters adapters) {
		this.decisions = decisions;
		this.adapters = adapters;
	}

	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	// It steps aside during a call, since an adapter of the application's may look for
	// the next one among all beans.
	@Override
	public boolean supports(Object handler) {
		Decision kept = this.decisions.kept(handler);
		if (kept != null) {
			return !kept.passedOn;
		}
		if (!(handler instanceof HandlerMethod method) || this.undecided.get() == handler) {
			return false;
		}
		if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
			Guard guard = this.decisions.table.guardAsDeclared(method, current.getRequest());
			return guard.provisional() || guard.rule() != null || guard.closed() != null;
		}
		return true;
	}

	@Override
	public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		HandlerAdapter adapter = this.adapters.calling(request, handler);
		Decision kept = this.decisions.kept(handler);
		if (kept == null) {
			return beginAndCall(adapter, request, response, handler);
		}
		kept.passedOn = true;
		try {
			if (kept.guard == this.decisions.table.guard(kept.handler, request)) {
				return call(kept, adapter, request, response);
			}
			// An interceptor has changed the object behind a scoped controller.
			kept.abandon();

			return beginAndCall(adapter, request, response, handler);
		}
		finally {
			kept.passedOn = false;
		}
	}

	/**
	 * Serves a handler for which our interceptor has left no decision, as under a mapping
	 * that lacks it, or behind a scoped proxy.
	 */
	private @Nullable ModelAndView beginAndCall(HandlerAdapter adapter, HttpServletRequest request,
			HttpServletResponse response, Object handler) throws Exception {
		Decision decision = this.decisions.begin(request, response, handler, () -> false);
		Object outer = this.undecided.get();
		this.undecided.set(handler);
		try {
			ModelAndView page = (decision != null) ? call(decision, adapter, request, response)
					: adapter.handle(request, response, handler);
			if (handler instanceof HandlerMethod method && (decision == null || !decision.isOpen())) {
				// A dispatch that brings an async result knows only the declared class.
				this.decisions.rememberAsync(this.decisions.table.guardAsDeclared(method, request), request);
			}
			return page;
		}
		finally {
			this.undecided.set(outer);
		}
	}

	private static @Nullable ModelAndView call(Decision decision, HandlerAdapter adapter, HttpServletRequest request,
			HttpServletResponse response) throws Exception {
		decision.afterInterceptors(request, response, adapter);
		return decision.guard.variables().isEmpty() ? adapter.handle(request, response, decision.handler)
				: AuthorizeRequestArgumentResolver.during(decision,
						() -> adapter.handle(request, response, decision.handler));
	}

}
