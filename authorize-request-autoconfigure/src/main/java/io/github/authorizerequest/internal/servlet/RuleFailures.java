package io.github.authorizerequest.internal.servlet;

import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;
import org.springframework.web.filter.ServerHttpObservationFilter;

/**
 * Logs a rule's exception and makes it the error of the request's observation, so that an
 * outage does not look like denials.
 */
public final class RuleFailures {

	// Applications may have set this logger's level.
	private static final Log logger = LogFactory.getLog(RuleAuthorizer.class);

	private RuleFailures() {
	}

	/**
	 * Reports what a denied evaluation threw. An exception that only refuses the caller
	 * is no failure.
	 */
	public static void report(Evaluation evaluation, String subject) {
		Throwable cause = evaluation.thrownCause();
		boolean refusal = cause instanceof AccessDeniedException
				|| (cause instanceof AuthenticationException && !(cause instanceof AuthenticationServiceException));
		if (cause == null || refusal || RuleAuthorizer.needsLogin(evaluation)) {
			return;
		}
		logger.warn(LogText.of("Denied " + subject + ": its rule threw an exception at " + evaluation.failedPart()
				+ ": " + NestedExceptionUtils.getMostSpecificCause(cause)), LogText.trace(cause));
		ServerHttpObservationFilter.findObservationContext(evaluation.context().getRequest())
			.ifPresent((observation) -> observation.setError(cause));
	}

}
