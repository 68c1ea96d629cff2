package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.internal.rule.Evaluation;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;

/**
 * A request that must not reach its handler.
 *
 * @param name the controller and method, as {@code OrderController#show}
 * @param handler the handler that the mapping chose
 * @param caller the caller, or null if the request has no authentication at all
 * @param result what listeners were told
 * @param evaluation how the rule came to deny, or null if it was not asked
 */
record Denial(String name, Object handler, @Nullable Authentication caller, AuthorizationResult result,
		@Nullable Evaluation evaluation) {

	/**
	 * Spring's own class and message, since error bodies often show both.
	 */
	static AuthorizationDeniedException exception(AuthorizationResult result) {
		return new AuthorizationDeniedException("Access Denied", result);
	}

}
