package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Begins and ends each dispatch's {@link Decision}, and tells listeners and the caller
 * what came of it.
 */
public final class Decisions {

	private static final String STARTED_ASYNC = Decisions.class.getName() + ".STARTED_ASYNC";

	private static final Log logger = LogFactory.getLog(Decisions.class);

	final RuleAuthorizer authorizer;

	final EarlyArguments arguments;

	final RuleTable table;

	private final SecurityContexts contexts;

	private final Denials denials;

	private final Supplier<DecisionListener[]> listeners;

	// A dispatch stays on one thread, and no wrapper of the request can hide this.
	private final ThreadLocal<@Nullable Decision> current = new ThreadLocal<>();

	private final Set<String> warnings = ConcurrentHashMap.newKeySet();

	public Decisions(ApplicationContext root, RuleTable table, RuleAuthorizer authorizer, EarlyArguments arguments,
			SecurityContexts contexts, FilterChains chains) {
		this.table = table;
		this.authorizer = authorizer;
		this.arguments = arguments;
		this.contexts = contexts;
		this.denials = new Denials(root, chains);
		this.listeners = SingletonSupplier
			.of(() -> root.getBeansOfType(DecisionListener.class).values().toArray(DecisionListener[]::new));
	}

	/**
	 * Takes a dispatch through the first moment. It gives null if there is nothing to
	 * decide yet, and throws if the request is denied.
	 * @param mayWait whether our adapter is certain to begin again
	 */
	@Nullable Decision begin(HttpServletRequest request, HttpServletResponse response, Object handler, BooleanSupplier mayWait)
			throws Exception {
		if (!(handler instanceof HandlerMethod method)) {
			holdToPromise(request, response, handler, "a handler that is no controller method", false);
			return null;
		}
		Guard guard = this.table.guardAsDeclared(method, request);
		if (guard.provisional()) {
			if (completesGrantedRequest(request, guard) || mayWait.getAsBoolean()) {
				holdToPromise(request, response, handler, guard.name(), guard.rule() != null);
				return null;
			}
			guard = this.table.guard(method, request);
		}
		Rule rule = guard.rule();
		holdToPromise(request, response, handler, guard.name(), rule != null);
		if (guard.closed() != null && (rule != null || request.getDispatcherType() != DispatcherType.ERROR)) {
			throw refuse(request, response, handler, guard.name(), guard.closed());
		}
		if (rule == null || completesGrantedRequest(request, guard)) {
			return null;
		}
		Decision decision = new Decision(this, guard, rule, method, request, response);
		decision.beforeInterceptors();
		return decision;
	}

	private void holdToPromise(HttpServletRequest request, HttpServletResponse response, Object handler, String name,
			boolean hasRule) throws Exception {
		String breach = RulePromise.breach(request, handler, hasRule);
		if (breach != null) {
			throw refuse(request, response, handler, name, breach);
		}
	}

	/**
	 * Keeps a decision for the second moment. If it is lost, that moment begins anew.
	 */
	void keep(Decision decision, HttpServletRequest request) {
		decision.outer = (request.getDispatcherType() != DispatcherType.REQUEST) ? this.current.get() : null;
		this.current.set(decision);
	}

	@Nullable Decision kept() {
		return this.current.get();
	}

	@Nullable Decision kept(Object handler) {
		Decision decision = this.current.get();
		return (decision != null && decision.handler == handler) ? decision : null;
	}

	void release(Decision decision) {
		this.current.set(decision.outer);
		decision.end();
	}

	/**
	 * Notes that a granted handler's result will come with another dispatch.
	 */
	void rememberAsync(Guard guard, HttpServletRequest request) {
		// After a forward, each handler on the way is told.
		List<Object> granted = new ArrayList<>(List.of(guard));
		if (request.getAttribute(STARTED_ASYNC) instanceof List<?> earlier) {
			granted.addAll(earlier);
		}
		request.setAttribute(STARTED_ASYNC, granted);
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

	@Nullable Authentication caller() {
		return this.contexts.current();
	}

	Exception refuse(HttpServletRequest request, HttpServletResponse response, Object handler, String name,
			String reason) throws Exception {
		return deny(request, response, handler, name, RuleAuthorizer.refuse(name, reason), null);
	}

	/**
	 * Answers the caller, and returns the exception that ends the dispatch.
	 */
	Exception deny(HttpServletRequest request, HttpServletResponse response, Object handler, String name,
			AuthorizationResult result, @Nullable AccessDeniedException thrown) throws Exception {
		Authentication caller = caller();
		announce(name, (caller != null) ? caller : Callers.ANONYMOUS, request, result);
		return this.denials.answer(request, response, handler, caller, result, thrown);
	}

	void announce(String name, Authentication caller, HttpServletRequest request, AuthorizationResult result) {
		for (DecisionListener listener : this.listeners.get()) {
			listener.decided(name, caller, request, result);
		}
	}

	/**
	 * Says what start-up could not see. The text must not depend on the request.
	 */
	void warnOnce(String text) {
		if (this.warnings.add(text)) {
			logger.warn(LogText.of(text));
		}
	}

}
