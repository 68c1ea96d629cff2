package org.springframework.security.authorization;

import java.util.function.Supplier;

import org.springframework.security.core.Authentication;

/**
 * Stands for a class that a later Spring Security brings.
 */
public class UnknownManager implements AuthorizationManager<Object> {

	@Override
	public AuthorizationResult authorize(Supplier<? extends Authentication> caller, Object secured) {
		return new AuthorizationDecision(false);
	}

}
