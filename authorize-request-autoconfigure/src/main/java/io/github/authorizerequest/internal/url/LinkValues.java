package io.github.authorizerequest.internal.url;

import java.security.Principal;

import io.github.authorizerequest.internal.enforce.EarlyArguments;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.HandlerVariable;
import io.github.authorizerequest.internal.handlers.HandlerVariable.Source;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;

/**
 * The values that a link gives a rule: those in its URL, and the parameters that stand
 * for the caller.
 */
final class LinkValues {

	private LinkValues() {
	}

	/**
	 * Returns the guard's rule with those values. It must be evaluated while the caller
	 * is in the security context.
	 */
	static Evaluation evaluation(EarlyArguments arguments, Guard guard, HandlerMethod handler, Authentication caller,
			HttpServletRequest link) {
		Evaluation ofUrl = arguments.evaluation(guard, handler, caller, link);
		ServletWebRequest ofCaller = new ServletWebRequest(new HttpServletRequestWrapper(link) {

			@Override
			public @Nullable Principal getUserPrincipal() {
				return Callers.TRUST.isAuthenticated(caller) ? caller : null;
			}

		});
		return new Evaluation(ofUrl.rule(), caller, link, ofUrl.context().getVariables(), (name) -> {
			HandlerVariable variable = guard.variables().get(name);
			return (variable != null && variable.source() == Source.RESOLVER
					&& standsForCaller(handler.getMethodParameters()[variable.index()]))
							? arguments.resolve(handler, variable.index(), ofCaller) : ofUrl.variables().value(name);
		});
	}

	private static boolean standsForCaller(MethodParameter parameter) {
		MergedAnnotations annotations = MergedAnnotations.from(parameter.getParameterAnnotations());
		return annotations.isPresent(AuthenticationPrincipal.class)
				|| annotations.isPresent(CurrentSecurityContext.class)
				|| (Principal.class.isAssignableFrom(parameter.getParameterType()) && annotations.stream()
					.noneMatch((each) -> each.getType().getPackage() == RequestBody.class.getPackage()));
	}

}
