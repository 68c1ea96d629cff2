package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.rule.Variables;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.expression.EvaluationException;
import org.springframework.expression.common.LiteralExpression;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ExpressionAuthorizationDecision;

/**
 * Throws what {@code @PreAuthorize} would throw for the same rule. The servlet then
 * offers it to each exception handler, and after them to the filter chain.
 */
final class MethodSecurityDenials implements Denials {

	@Override
	public Exception answer(Denial denial, HttpServletRequest request, HttpServletResponse response) {
		Evaluation evaluation = denial.evaluation();
		// Method security misses the authentication only when the expression asks for it.
		if (denial.caller() == null && (evaluation == null || evaluation.hasReadCaller())) {
			return Callers.missing();
		}
		if (evaluation == null) {
			return Denial.exception(denial.result());
		}
		RuntimeException thrown = evaluation.thrown();
		// But for annotatedHandlers(), a URL rule would have kept this caller from the
		// expression.
		if (thrown != null && !(RulePromise.wasMade(request) && RuleAuthorizer.needsLogin(evaluation))) {
			return passedOn(thrown, evaluation.rule());
		}
		AuthorizationResult returned = evaluation.returnedDenial();
		if (returned instanceof AuthorizationDeniedException denied) {
			return denied;
		}
		// Only a bean's result can name a missing factor here, and lead to its login.
		return Denial.exception((returned != null) ? returned
				: new ExpressionAuthorizationDecision(false, new LiteralExpression(evaluation.rule().text())));
	}

	/**
	 * Method security wraps the errors of Spring's evaluator, unless a denial caused
	 * them.
	 */
	private static RuntimeException passedOn(RuntimeException thrown, Rule rule) {
		if (!(thrown instanceof EvaluationException || thrown instanceof Variables.UnknownVariableException)) {
			return thrown;
		}
		for (Throwable cause = thrown.getCause(); cause != null; cause = cause.getCause()) {
			if (cause instanceof AuthorizationDeniedException denied) {
				return denied;
			}
		}
		return new IllegalArgumentException("Failed to evaluate expression '" + rule.text() + "'", thrown);
	}

}
