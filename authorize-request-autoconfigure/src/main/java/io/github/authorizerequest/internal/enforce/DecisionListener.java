package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;

/**
 * Hears of each decision on a real request to a handler, once.
 */
public interface DecisionListener {

	void decided(String handler, Authentication caller, HttpServletRequest request, AuthorizationResult result);

}
