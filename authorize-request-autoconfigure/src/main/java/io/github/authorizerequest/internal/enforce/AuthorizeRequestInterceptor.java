package io.github.authorizerequest.internal.enforce;

import java.util.Arrays;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * The first moment, before the application's interceptors: denies whoever the caller
 * alone rules out, and leaves the rest to {@link AuthorizeRequestHandlerAdapter} where
 * that is certain to be asked.
 */
public final class AuthorizeRequestInterceptor implements AsyncHandlerInterceptor {

	private final Decisions decisions;

	private final ServletAdapters adapters;

	public AuthorizeRequestInterceptor(Decisions decisions, ServletAdapters adapters) {
		this.decisions = decisions;
		this.adapters = adapters;
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		Decision decision = this.decisions.begin(request, response, handler,
				() -> this.adapters.willAskOurs(request, handler));
		if (decision != null) {
			if (decision.isOpen() && !this.adapters.willAskOurs(request, handler)) {
				this.decisions.warnOnce("The rule of " + decision.guard.name()
						+ " is decided before the application's interceptors, since what dispatches to it is not "
						+ "known to ask each HandlerAdapter bean. Register the servlet with a ServletRegistrationBean, "
						+ "and leave detectAllHandlerAdapters on.");
				decision.atOnce();
			}
			this.decisions.keep(decision, request);
		}
		return true;
	}

	@Override
	public void afterConcurrentHandlingStarted(HttpServletRequest request, HttpServletResponse response,
			Object handler) {
		Decision decision = this.decisions.kept(handler);
		if (decision != null) {
			if (!decision.isOpen()) {
				this.decisions.rememberAsync(decision.guard, request);
			}
			this.decisions.release(decision);
		}
	}

	@Override
	public void afterCompletion(HttpServletRequest request, HttpServletResponse response, Object handler,
			@Nullable Exception ex) {
		Decision decision = this.decisions.kept(handler);
		if (decision != null) {
			this.decisions.release(decision);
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
