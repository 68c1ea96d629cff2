package io.github.authorizerequest.internal.url;

import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.RuleFailures;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.util.WebUtils;

/**
 * A rule in a filter chain, decided as it would be on a handler.
 */
public final class RuleAuthorizationManager implements AuthorizationManager<RequestAuthorizationContext> {

	private static final String SUBJECT = "a URL rule's request";

	private final Supplier<Rule> rule;

	private final RuleAuthorizer authorizer;

	RuleAuthorizationManager(Supplier<Rule> rule, RuleAuthorizer authorizer) {
		this.rule = rule;
		this.authorizer = authorizer;
	}

	public Rule rule() {
		return this.rule.get();
	}

	@Override
	public AuthorizationResult authorize(Supplier<? extends @Nullable Authentication> authentication,
			RequestAuthorizationContext context) {
		Authentication caller;
		try {
			caller = authentication.get();
		}
		catch (AuthenticationCredentialsNotFoundException ex) {
			// Anonymous authentication is off. The exception leads to the entry point.
			AuthorizationResult result = decide(Callers.ANONYMOUS, context);
			if (!result.isGranted()) {
				throw ex;
			}
			return result;
		}
		return decide((caller != null) ? caller : Callers.ANONYMOUS, context);
	}

	private AuthorizationResult decide(Authentication caller, RequestAuthorizationContext context) {
		Evaluation evaluation = new Evaluation(this.rule.get(), caller, context);
		StandInRequest standIn = WebUtils.getNativeRequest(context.getRequest(), StandInRequest.class);
		if (standIn != null) {
			return new AuthorizationDecision(this.authorizer.wouldGrant(evaluation));
		}
		AuthorizationResult result = this.authorizer.evaluate(evaluation, SUBJECT);
		if (result.isGranted()) {
			return result;
		}
		RuleFailures.report(evaluation, SUBJECT);
		if (evaluation.thrownCause() instanceof AuthenticationException login) {
			throw login;
		}
		AccessDeniedException thrown = evaluation.thrownDenial();
		if (thrown != null) {
			throw thrown;
		}
		return result;
	}

}
