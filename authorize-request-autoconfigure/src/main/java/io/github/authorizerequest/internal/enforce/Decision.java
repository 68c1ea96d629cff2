package io.github.authorizerequest.internal.enforce;

import java.util.concurrent.Callable;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.HandlerVariable;
import io.github.authorizerequest.internal.handlers.HandlerVariable.Source;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.rule.Variables;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.MethodParameter;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.ObjectUtils;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;

/**
 * One dispatch's decision on its way through the three moments. Each method returns only
 * if the request may go on: a denial is answered, and ends the dispatch with an
 * exception.
 */
final class Decision {

	private static final int NONE = -1;

	final Guard guard;

	final HandlerMethod handler;

	/** The decision of the dispatch that forwarded to, or included, this one. */
	@Nullable Decision outer;

	/** Whether our adapter is handling it. */
	boolean passedOn;

	private final Decisions decisions;

	private final Rule rule;

	private HttpServletRequest request;

	private HttpServletResponse response;

	private @Nullable Authentication caller;

	private @Nullable Evaluation ofCaller;

	private @Nullable HandlerValues values;

	private State state = State.OPEN;

	private int awaited = NONE;

	private boolean pastInterceptors;

	Decision(Decisions decisions, Guard guard, Rule rule, HandlerMethod handler, HttpServletRequest request,
			HttpServletResponse response) {
		this.decisions = decisions;
		this.guard = guard;
		this.rule = rule;
		this.handler = handler;
		this.request = request;
		this.response = response;
	}

	/**
	 * The first moment: decides what the caller alone settles.
	 */
	void beforeInterceptors() throws Exception {
		this.caller = this.decisions.caller();
		Evaluation evaluation = new Evaluation(this.rule, subject(), this.request,
				HandlerValues.uriVariables(this.request), Variables.NONE);
		// A manager may ask the rule about another caller, or overrule it on what it
		// reads.
		if (this.rule.readsCallerAlone()
				|| (this.decisions.authorizer.followsRules() && evaluation.isSettledByCaller())) {
			decide(evaluation);
			this.state = State.GRANTED_TO_CALLER;
		}
		this.ofCaller = evaluation;
	}

	/**
	 * Stands in for the later moments where they may never come. If they do come, the
	 * rule has to pass there too.
	 */
	void atOnce() throws Exception {
		if (lastAwaitedParameter() != NONE) {
			throw refuse("its rule needs an argument, and the servlet gives no chance to wait for it");
		}
		decideOnValues(newValues());
		this.state = State.GRANTED_FOR_NOW;
	}

	/**
	 * The second moment: decides a rule that needs none of MVC's argument resolvers.
	 */
	void afterInterceptors(HttpServletRequest request, HttpServletResponse response, HandlerAdapter adapter)
			throws Exception {
		this.request = request;
		this.response = response;
		this.pastInterceptors = true;

		if (this.state == State.GRANTED_TO_CALLER && this.caller == this.decisions.caller()) {
			announceGrant();
			return;
		}
		this.state = State.OPEN;
		this.values = newValues();
		this.awaited = lastAwaitedParameter();
		if (this.awaited == NONE) {
			decideOnValues(this.values);
			announceGrant();
		}
		else if (!AuthorizeRequestArgumentResolver.claim(adapter, this)) {
			throw refuse("its rule needs an argument, and " + adapter.getClass().getName()
					+ " may resolve it without AuthorizeRequestArgumentResolver; keep that resolver first in its list");
		}
	}

	/**
	 * Makes up for the second moment where the handler is being called without our
	 * adapter, and tells whether it is.
	 */
	boolean catchUp(HandlerAdapter adapter) throws Exception {
		if (wasBypassed()) {
			afterInterceptors(this.request, this.response, adapter);
		}
		return this.pastInterceptors;
	}

	private boolean wasBypassed() {
		return isOpen() && !this.pastInterceptors && HandlerAdapters.haveBegun(this.request);
	}

	boolean isAbout(MethodParameter parameter) {
		return ObjectUtils.containsElement(this.handler.getMethodParameters(), parameter);
	}

	/**
	 * The third moment: gives the handler an argument, and decides on the last one that
	 * the rule names.
	 */
	@Nullable Object argument(int index, Callable<@Nullable Object> resolver) throws Exception {
		HandlerValues values = this.values;
		if (values == null) {
			return resolver.call();
		}
		if (!values.has(index)) {
			values.set(index, resolver.call());
		}
		if (index == this.awaited && this.state == State.OPEN) {
			decideOnValues(values);
			announceGrant();
		}
		return values.get(index);
	}

	/**
	 * Takes back a grant that has not been announced.
	 */
	void abandon() {
		this.state = State.OPEN;
		this.pastInterceptors = true;
	}

	boolean isOpen() {
		return this.state == State.OPEN;
	}

	/**
	 * Announces a grant that no later moment did, as when an interceptor has answered.
	 */
	void end() {
		if (this.state == State.GRANTED_TO_CALLER || this.state == State.GRANTED_FOR_NOW) {
			announceGrant();
		}
		else if (this.request.getDispatcherType() == DispatcherType.REQUEST && wasBypassed()) {
			this.decisions.warnOnce("An interceptor answered a request for " + this.guard.name()
					+ " through a HandlerAdapter, "
					+ "before its rule was decided. If it calls that handler, guard the handler with method security (@PreAuthorize).");
		}
	}

	private int lastAwaitedParameter() {
		int last = NONE;
		boolean awaits = false;
		for (HandlerVariable variable : this.guard.variables().values()) {
			last = Math.max(last, variable.index());
			awaits |= variable.source() == Source.RESOLVER;
		}
		return awaits ? last : NONE;
	}

	private HandlerValues newValues() {
		return new HandlerValues(this.decisions.arguments, this.guard, this.handler,
				new ServletWebRequest(this.request, this.response));
	}

	private void decideOnValues(HandlerValues values) throws Exception {
		this.caller = this.decisions.caller();
		decide(values.evaluation(this.rule, subject()).continuing(this.ofCaller));
	}

	private void decide(Evaluation evaluation) throws Exception {
		AuthorizationResult result;
		try {
			result = this.decisions.authorizer.decide(evaluation, this.guard.name());
		}
		catch (Variables.BadValueException ex) {
			throw ex.reason();
		}
		if (result != RuleAuthorizer.GRANTED) {
			throw this.decisions.deny(this.request, this.response, this.handler, this.guard.name(), result,
					evaluation.thrownDenial());
		}
	}

	private Exception refuse(String reason) throws Exception {
		this.decisions.warnOnce(this.guard.name() + " is closed: " + reason);
		return this.decisions.refuse(this.request, this.response, this.handler, this.guard.name(), reason);
	}

	private void announceGrant() {
		this.state = State.GRANTED;
		this.decisions.announce(this.guard.name(), subject(), this.request, RuleAuthorizer.GRANTED);
	}

	private Authentication subject() {
		return (this.caller != null) ? this.caller : Callers.ANONYMOUS;
	}

	private enum State {

		/** Not decided, or denied. */
		OPEN,

		/** It stands unless an interceptor replaces the caller. */
		GRANTED_TO_CALLER,

		/** It stands unless the second moment comes after all. */
		GRANTED_FOR_NOW,

		GRANTED

	}

}
