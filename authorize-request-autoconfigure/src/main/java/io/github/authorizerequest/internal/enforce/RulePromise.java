package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What {@code annotatedHandlers()} tells the filter chain about the next handler that a
 * request reaches: that it has a rule, or, for a WebSocket handshake, that it has none. A
 * request that breaks the promise is denied.
 */
public final class RulePromise {

	private static final String ATTRIBUTE = RulePromise.class.getName();

	private final boolean promisesRule;

	private final boolean madeForErrorPage;

	// Removing the attribute would not do: the servlet puts it back after an include.
	private @Nullable Object firstHandler;

	private RulePromise(boolean promisesRule, boolean madeForErrorPage) {
		this.promisesRule = promisesRule;
		this.madeForErrorPage = madeForErrorPage;
	}

	public static void make(HttpServletRequest request, boolean promisesRule) {
		request.setAttribute(ATTRIBUTE, new RulePromise(promisesRule, isErrorPage(request)));
	}

	static boolean wasMade(HttpServletRequest request) {
		return request.getAttribute(ATTRIBUTE) != null;
	}

	/**
	 * Says how a handler breaks the request's promise, if it does. Only the first handler
	 * is bound by it, and may be asked about again once the object behind its scoped
	 * proxy is known. A promise that was made before a failure does not bind the error
	 * page.
	 */
	static @Nullable String breach(HttpServletRequest request, Object handler, boolean hasRule) {
		if (!(request.getAttribute(ATTRIBUTE) instanceof RulePromise promise)
				|| (promise.firstHandler != null && promise.firstHandler != handler)) {
			return null;
		}
		promise.firstHandler = handler;
		if (promise.promisesRule == hasRule || (!promise.madeForErrorPage && isErrorPage(request))) {
			return null;
		}
		return hasRule
				? "annotatedHandlers() took the request for a WebSocket handshake, but it reached a handler with a rule"
				: "annotatedHandlers() let the request through, but it reached a handler without a rule";
	}

	/**
	 * In a WAR, Boot reaches the error page by a forward.
	 */
	private static boolean isErrorPage(HttpServletRequest request) {
		return request.getDispatcherType() == DispatcherType.ERROR
				|| (request.getDispatcherType() == DispatcherType.FORWARD
						&& request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null);
	}

}
