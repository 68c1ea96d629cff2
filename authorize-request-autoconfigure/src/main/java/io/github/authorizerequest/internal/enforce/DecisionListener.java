package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;

/**
 * Hears of each decision that the interceptor makes on a real request.
 */
public interface DecisionListener {

	void decided(String handler, Authentication caller, HttpServletRequest request, AuthorizationResult result);

}
