package io.github.authorizerequest.internal.url;

import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Judge;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.servlet.ImaginedRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.util.WebUtils;

/**
 * A rule in a filter chain, decided as it would be on a handler.
 */
public final class UrlRule implements AuthorizationManager<RequestAuthorizationContext> {

	private final Supplier<Rule> rule;

	private final Judge judge;

	UrlRule(Supplier<Rule> rule, Judge judge) {
		this.rule = rule;
		this.judge = judge;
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
		ImaginedRequest imagined = WebUtils.getNativeRequest(context.getRequest(), ImaginedRequest.class);
		return (imagined != null) ? new AuthorizationDecision(imagined.passes(this.judge, evaluation))
				: this.judge.decide(evaluation, "a URL rule's request");
	}

}
