package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;

/**
 * What {@code annotatedHandlers()} promises the filter chain when it matches: that the
 * next handler which the request reaches has a rule. A request that breaks it is denied.
 */
public final class RulePromise {

	static final String BROKEN = "annotatedHandlers() let the request through, but it reached a handler without a rule";

	private static final String ATTRIBUTE = RulePromise.class.getName();

	private final boolean madeForErrorPage;

	// Removing the attribute would not do: the servlet puts it back after an include.
	private boolean taken;

	private RulePromise(boolean madeForErrorPage) {
		this.madeForErrorPage = madeForErrorPage;
	}

	public static void make(HttpServletRequest request) {
		request.setAttribute(ATTRIBUTE, new RulePromise(isErrorPage(request)));
	}

	/**
	 * Tells whether the request came through on a promise, which ends at its first
	 * handler. One made before a failure does not bind the error page.
	 */
	static boolean take(HttpServletRequest request) {
		if (!(request.getAttribute(ATTRIBUTE) instanceof RulePromise promise) || promise.taken) {
			return false;
		}
		promise.taken = true;
		return promise.madeForErrorPage || !isErrorPage(request);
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
