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

	// An adapter of the application's may look for the next one among all beans.
	private final ThreadLocal<@Nullable Object> passedOn = new ThreadLocal<>();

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

	@Override
	public boolean supports(Object handler) {
		if (!(handler instanceof HandlerMethod method) || this.passedOn.get() == handler) {
			return false;
		}
		if (this.decisions.kept(method) == null
				&& RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
			Guard guard = this.decisions.guard(method, current.getRequest());
			return guard.rule() != null || guard.closed() != null;
		}
		return true;
	}

	@Override
	public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		Object outer = this.passedOn.get();
		this.passedOn.set(handler);
		try {
			return handle(request, response, handler, this.adapters.calling(request, handler));
		}
		finally {
			this.passedOn.set(outer);
		}
	}

	private @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler,
			HandlerAdapter adapter) throws Exception {
		Decision kept = this.decisions.kept(handler);
		if (kept != null && kept.guard == this.decisions.guard(kept.handler, request)) {
			return call(kept, adapter, request, response);
		}
		// The mapping has no interceptor of ours, or one of the application's has changed
		// the object behind a scoped controller.
		if (kept != null) {
			kept.abandon();
		}
		Decision decision = this.decisions.begin(request, response, handler);
		if (decision == null) {
			return adapter.handle(request, response, handler);
		}
		ModelAndView page = call(decision, adapter, request, response);
		this.decisions.rememberAsync(decision, request);
		return page;
	}

	private static @Nullable ModelAndView call(Decision decision, HandlerAdapter adapter, HttpServletRequest request,
			HttpServletResponse response) throws Exception {
		decision.afterInterceptors(request, response, adapter);
		return decision.guard.variables().isEmpty() ? adapter.handle(request, response, decision.handler)
				: AuthorizeRequestArgumentResolver.during(decision,
						() -> adapter.handle(request, response, decision.handler));
	}

}
