package io.github.authorizerequest.internal.handlers;

/**
 * What happens to a handler method that has no rule.
 */
public enum Unannotated {

	/** URL rules alone decide. */
	ALLOW,

	/** URL rules alone decide, and start-up lists the handlers that DENY would close. */
	REPORT,

	/** It is denied. */
	DENY,

	/** Start-up stops; one registered later is denied. */
	FAIL;

	boolean closes() {
		return this == DENY || this == FAIL;
	}

}
