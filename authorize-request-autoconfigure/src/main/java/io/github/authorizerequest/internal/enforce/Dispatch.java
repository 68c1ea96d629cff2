package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.LeadingParts;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.rule.Variables;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.MethodParameter;
import org.springframework.expression.ExpressionException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.ObjectUtils;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.support.RequestContextUtils;

/**
 * One pass of a request through a servlet to a guarded handler. A forward or an include
 * is a dispatch of its own, inside the one that made it.
 * <p>
 * Read it from the top: {@link #beforeInterceptors}, {@link #call} and {@link #argument}
 * are the three moments at which a rule can be decided. Each returns only if the request
 * may go on. Otherwise {@link Denials} gives the exception that ends the dispatch.
 */
final class Dispatch {

	private static final String GRANTED_ASYNC = Dispatch.class.getName() + ".GRANTED_ASYNC";

	/** The link of {@link DispatchStack}, which so needs no objects of its own. */
	@Nullable Dispatch outer;

	private final Decisions decisions;

	private final Object handler;

	/**
	 * The guard of the class that the controller is declared as. Behind a scoped proxy,
	 * the serving object may have another.
	 */
	private final Guard declared;

	private Guard guard;

	private HttpServletRequest request;

	private HttpServletResponse response;

	private State state = State.UNDECIDED;

	private @Nullable Authentication caller;

	/** What the rule has already answered about {@link #caller}. */
	private @Nullable Evaluation ofCaller;

	private @Nullable HandlerValues values;

	/**
	 * Non-null while the handler is being called. It tells this call from a forward to
	 * the same handler.
	 */
	private @Nullable Object callMark;

	Dispatch(Decisions decisions, HttpServletRequest request, HttpServletResponse response, Object handler) {
		this.decisions = decisions;
		this.declared = (handler instanceof HandlerMethod method) ? decisions.table.guardAsDeclared(method, request)
				: Guard.NO_METHOD;
		this.guard = this.declared;
		this.handler = handler;
		this.request = request;
		this.response = response;
	}

	/**
	 * The first moment: turns away whom the caller alone rules out. If the servlet may
	 * never ask our adapter, the whole rule has to pass here.
	 */
	void beforeInterceptors() throws Exception {
		// A scoped controller may need what the application's interceptors set up.
		if (bringsGrantedResult() || (this.declared.provisional() && adapterWillDecide())) {
			holdToPromise();
			return;
		}
		checkCaller(servingGuard());
		Rule rule = this.guard.rule();
		if (rule != null && !rule.readsCallerAlone()) {
			if (adapterWillDecide()) {
				return;
			}
			this.decisions.warnOnce("The rule of " + this.guard.name()
					+ " is decided before the application's interceptors, since what dispatches to it is not "
					+ "known to ask each HandlerAdapter bean. Register the servlet with a ServletRegistrationBean, "
					+ "and leave detectAllHandlerAdapters on.");
			if (this.guard.awaitedParameter() != Guard.NO_PARAMETER) {
				throw cannotWait("the servlet gives no chance to wait for it");
			}
			decideOn(newValues());
		}
		this.state = State.PASSED_EARLY;
	}

	/**
	 * The second moment: decides, and then lets the application's adapter call the
	 * handler.
	 */
	@Nullable ModelAndView call(HandlerAdapter adapter, HttpServletRequest request, HttpServletResponse response)
			throws Exception {
		this.request = request;
		this.response = response;
		afterInterceptors(adapter);
		this.callMark = servletMark();
		try {
			return adapter.handle(request, response, this.handler);
		}
		catch (Exception ex) {
			throw (this.state == State.AWAITING_ARGUMENT) ? failedBeforeDecision(ex) : ex;
		}
		finally {
			this.callMark = null;
		}
	}

	private void afterInterceptors(HandlerAdapter adapter) throws Exception {
		if (bringsGrantedResult()) {
			this.state = State.GRANTED;
			return;
		}
		this.state = State.DECIDING;
		Guard serving = servingGuard();
		// The same rule is not asked about the same caller twice.
		if (this.ofCaller == null || serving != this.guard || this.caller != this.decisions.contexts.current()) {
			checkCaller(serving);
		}
		Rule rule = serving.rule();
		if (rule != null && !rule.readsCallerAlone()) {
			this.values = newValues();
			if (serving.awaitedParameter() != Guard.NO_PARAMETER) {
				if (!AuthorizeRequestArgumentResolver.claim(adapter, serving, method())) {
					throw cannotWait(adapter.getClass().getName()
							+ " may resolve it without AuthorizeRequestArgumentResolver; keep that resolver first in its list");
				}
				decideLeadingParts(this.values);
				this.state = State.AWAITING_ARGUMENT;
				return;
			}
			decideOn(this.values);
		}
		grant();
	}

	/**
	 * The third moment: gives the handler an argument, and decides on the last one that
	 * the rule waits for.
	 */
	@Nullable Object argument(HandlerAdapter adapter, int index, Callable<@Nullable Object> resolver) throws Exception {
		if (ourAdapterWasBypassed()) {
			afterInterceptors(adapter);
		}
		if (this.state == State.DENIED || this.state == State.DECIDING) {
			throw Denial.exception(RuleAuthorizer.refuse(this.guard.name(), "it was called again after a denial"));
		}
		if (this.values == null) {
			return resolver.call();
		}
		Object value = this.values.resolveOnce(index, resolver);
		if (this.state == State.AWAITING_ARGUMENT && index == this.guard.awaitedParameter()) {
			this.state = State.DECIDING;
			decideOn(this.values);
			grant();
		}
		return value;
	}

	private HandlerMethod method() {
		return (HandlerMethod) this.handler;
	}

	private Guard servingGuard() {
		return this.declared.provisional() ? this.decisions.table.guardOfTarget(method(), this.request) : this.declared;
	}

	/**
	 * Denies if the handler is closed, or if the caller fails whatever the request holds.
	 */
	private void checkCaller(Guard serving) throws Exception {
		this.guard = serving;
		holdToPromise();
		Rule rule = serving.rule();
		// An error page needs no rule, or its denial would hide the error.
		if (serving.closed() != null && (rule != null || this.request.getDispatcherType() != DispatcherType.ERROR)) {
			throw refuse(serving.closed());
		}
		if (rule != null) {
			Evaluation evaluation = new Evaluation(rule, readCaller(), this.request,
					HandlerValues.uriVariables(this.request), Variables.NONE);
			// An application's manager may overrule a part that fails,
			// so it is not asked until the whole rule can be evaluated.
			// Method security would pass on the exception of a bean that comes first.
			if (rule.readsCallerAlone() || (this.decisions.authorizer.followsRules()
					&& evaluation.isSettledByCaller(!isAsMethodSecurity()))) {
				decide(evaluation);
			}
			this.ofCaller = evaluation;
		}
	}

	private void holdToPromise() throws Exception {
		String breach = RulePromise.breach(this.request, this.handler, this.guard.rule() != null);
		if (breach != null) {
			throw refuse(breach);
		}
	}

	private Authentication readCaller() {
		this.caller = this.decisions.contexts.current();
		return Objects.requireNonNullElse(this.caller, Callers.ANONYMOUS);
	}

	private HandlerValues newValues() {
		return new HandlerValues(this.decisions.arguments, this.guard, method(),
				new ServletWebRequest(this.request, this.response));
	}

	/**
	 * Decides what need not wait for an argument, before a {@code @ModelAttribute} method
	 * can tell a stranger which objects exist.
	 */
	private void decideLeadingParts(HandlerValues values) throws Exception {
		LeadingParts parts = this.guard.leadingParts();
		if (parts == null || !this.decisions.authorizer.followsRules()) {
			return;
		}
		Evaluation evaluation = values.evaluation(readCaller()).continuing(this.ofCaller);
		try {
			if (evaluation.isSettledBy(parts)) {
				decide(evaluation);
			}
			else if (!values.mayChange()) {
				evaluation.skip(parts);
			}
		}
		catch (Variables.BadValueException ex) {
			throw failedBeforeDecision(ex.reason());
		}
	}

	private void decideOn(HandlerValues values) throws Exception {
		try {
			decide(values.evaluation(readCaller()).continuing(this.ofCaller));
		}
		catch (Variables.BadValueException ex) {
			throw failedBeforeDecision(ex.reason());
		}
	}

	private void decide(Evaluation evaluation) throws Exception {
		AuthorizationResult result = this.decisions.authorizer.evaluate(evaluation, this.guard.name());
		if (result != RuleAuthorizer.GRANTED) {
			throw deny(result, evaluation);
		}
		if (this.caller == null && isAsMethodSecurity() && evaluation.hasReadCaller()) {
			throw refuse("its rule reads the caller, and the request has no authentication");
		}
	}

	/**
	 * Returns the exception for a request that failed before its rule had the values: a
	 * denial if the caller is to blame, or else the failure itself.
	 */
	private Exception failedBeforeDecision(Exception failure) {
		if (isAsMethodSecurity() && this.ofCaller != null && this.decisions.authorizer.followsRules()
				&& this.ofCaller.isSettledByCaller(true)) {
			return deny(this.decisions.authorizer.evaluate(this.ofCaller, this.guard.name()), this.ofCaller);
		}
		// These come of reading a user where an anonymous caller has a string or null.
		boolean needsUser = failure instanceof ExpressionException || failure instanceof ClassCastException
				|| failure instanceof NullPointerException;
		if (needsUser && !Callers.TRUST.isAuthenticated(this.caller)
				&& (!isAsMethodSecurity() || RulePromise.wasMade(this.request))) {
			return refuse("its arguments could not be resolved for an anonymous caller: " + failure);
		}
		return failure;
	}

	private boolean isAsMethodSecurity() {
		return this.decisions.style == DenialStyle.METHOD_SECURITY;
	}

	private Exception cannotWait(String cause) {
		String reason = "its rule needs an argument, and " + cause;
		this.decisions.warnOnce(this.guard.name() + " is closed: " + reason);
		return refuse(reason);
	}

	/**
	 * Denies without asking the rule, and logs the reason.
	 */
	private Exception refuse(String reason) {
		return deny(RuleAuthorizer.refuse(this.guard.name(), reason), null);
	}

	/**
	 * Tells the listeners, and returns the exception that ends the dispatch.
	 */
	private Exception deny(AuthorizationResult result, @Nullable Evaluation evaluation) {
		this.state = State.DENIED;
		this.decisions.announce(this.guard.name(), readCaller(), this.request, result);
		return this.decisions.denials.answer(
				new Denial(this.guard.name(), this.handler, this.caller, result, evaluation), this.request,
				this.response);
	}

	private void grant() {
		if (this.guard.rule() != null) {
			this.decisions.announce(this.guard.name(), Objects.requireNonNullElse(this.caller, Callers.ANONYMOUS),
					this.request, RuleAuthorizer.GRANTED);
		}
		this.state = State.GRANTED;
	}

	private boolean adapterWillDecide() {
		return this.decisions.adapters.willAskOurs(this.request, this.handler);
	}

	/**
	 * Whether an interceptor has called Spring's adapter itself.
	 */
	private boolean ourAdapterWasBypassed() {
		return this.state == State.UNDECIDED && HandlerAdapters.haveBegun(this.request);
	}

	/**
	 * The dispatch that writes an async result does not call the handler again, and
	 * behind a stateless filter it has no authentication to check.
	 */
	private boolean bringsGrantedResult() {
		return this.request.getDispatcherType() == DispatcherType.ASYNC
				&& WebAsyncUtils.getAsyncManager(this.request).hasConcurrentResult()
				&& this.request.getAttribute(GRANTED_ASYNC) instanceof List<?> granted
				&& granted.contains(registeredMethod());
	}

	// A controller that is no singleton has a new HandlerMethod for each dispatch.
	private HandlerMethod registeredMethod() {
		return Objects.requireNonNullElse(method().getResolvedFromHandlerMethod(), method());
	}

	/**
	 * Ends the dispatch.
	 * @param resultMayFollow whether another dispatch may bring the handler's async
	 * result
	 */
	void end(boolean resultMayFollow) {
		if (this.state == State.PASSED_EARLY) {
			grant();
		}
		if (resultMayFollow && this.state == State.GRANTED) {
			// After a forward, each handler on the way adds itself.
			List<Object> granted = new ArrayList<>(List.of(registeredMethod()));
			if (this.request.getAttribute(GRANTED_ASYNC) instanceof List<?> earlier) {
				granted.addAll(earlier);
			}
			this.request.setAttribute(GRANTED_ASYNC, granted);
		}
		if (ourAdapterWasBypassed() && this.guard.rule() != null && beginsRequest()) {
			this.decisions.warnOnce("An interceptor answered a request for " + this.guard.name()
					+ " through a HandlerAdapter, before its rule was decided. "
					+ "If it calls that handler, guard the handler with method security (@PreAuthorize).");
		}
	}

	boolean leadsTo(Object handler) {
		return this.handler == handler;
	}

	boolean hasParameter(MethodParameter parameter) {
		return ObjectUtils.containsElement(method().getMethodParameters(), parameter);
	}

	boolean beginsRequest() {
		return this.request.getDispatcherType() == DispatcherType.REQUEST;
	}

	boolean isGuarded() {
		return this.declared.mayDeny();
	}

	boolean awaitsAdapter() {
		return this.state == State.UNDECIDED || this.state == State.PASSED_EARLY;
	}

	/**
	 * Whether the application's adapter is calling the handler and has not returned.
	 */
	boolean isInAdapter() {
		return this.callMark != null;
	}

	/**
	 * The same, but false inside a forward or an include that the handler makes.
	 */
	boolean isBeingCalled() {
		return this.callMark != null && this.callMark == servletMark();
	}

	// A DispatcherServlet gives each dispatch a new flash map.
	private Object servletMark() {
		return Objects.requireNonNullElse(RequestContextUtils.getOutputFlashMap(this.request), this);
	}

	private enum State {

		/** The rule waits for our adapter. */
		UNDECIDED,

		/**
		 * The whole rule passed at the interceptor. That counts as the grant only if our
		 * adapter is never asked, as when another interceptor answers.
		 */
		PASSED_EARLY,

		/**
		 * The rule is being asked. A failure, such as a malformed value, leaves the
		 * dispatch here, and the handler must not run then either.
		 */
		DECIDING,

		/** The handler is being called, and the rule waits for one of its arguments. */
		AWAITING_ARGUMENT,

		/** The handler may run, and listeners have been told. */
		GRANTED,

		/** The handler must not run, and listeners have been told. */
		DENIED

	}

}
