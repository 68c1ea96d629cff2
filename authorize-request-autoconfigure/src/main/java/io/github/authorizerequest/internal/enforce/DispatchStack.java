package io.github.authorizerequest.internal.enforce;

import org.jspecify.annotations.Nullable;

import org.springframework.core.MethodParameter;

/**
 * The dispatches that this thread is in. Spring calls our interceptor, adapter and
 * argument resolver one by one, and this is how they find the same {@link Dispatch}.
 */
final class DispatchStack {

	// A dispatch stays on one thread, and no wrapper of the request can hide this.
	private static final ThreadLocal<@Nullable Dispatch> INNERMOST = new ThreadLocal<>();

	private DispatchStack() {
	}

	static void enter(Dispatch dispatch) {
		Dispatch outer = INNERMOST.get();
		// Code that runs interceptors by hand may leave a dispatch behind.
		// A new request must not keep that one alive.
		while (outer != null && !outer.isInAdapter() && dispatch.beginsRequest()) {
			outer = outer.outer;
		}
		dispatch.outer = outer;
		INNERMOST.set(dispatch);
	}

	/**
	 * Ends a dispatch, unless its handler is still being called.
	 * @param resultMayFollow whether another dispatch may bring the handler's async
	 * result
	 */
	static void leave(Dispatch dispatch, boolean resultMayFollow) {
		if (!dispatch.isInAdapter()) {
			INNERMOST.set(dispatch.outer);
			dispatch.end(resultMayFollow);
		}
	}

	/**
	 * Returns the innermost dispatch if it leads to this handler. Spring reuses a handler
	 * object, so it may be the dispatch that forwarded here: see
	 * {@link Dispatch#awaitsAdapter} and {@link Dispatch#isBeingCalled}.
	 */
	static @Nullable Dispatch to(Object handler) {
		Dispatch dispatch = INNERMOST.get();
		return (dispatch != null && dispatch.leadsTo(handler)) ? dispatch : null;
	}

	/**
	 * Returns the innermost dispatch whose handler has this parameter.
	 */
	static @Nullable Dispatch with(MethodParameter parameter) {
		Dispatch dispatch = INNERMOST.get();
		while (dispatch != null && !dispatch.hasParameter(parameter)) {
			dispatch = dispatch.outer;
		}
		return dispatch;
	}

}
