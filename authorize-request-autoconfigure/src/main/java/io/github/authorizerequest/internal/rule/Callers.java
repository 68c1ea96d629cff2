package io.github.authorizerequest.internal.rule;

import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * What Spring Security means by a caller who has not logged in.
 */
public final class Callers {

	/** Stands in where a request has no authentication at all. */
	public static final Authentication ANONYMOUS = new AnonymousAuthenticationToken("authorize-request",
			"anonymousUser", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));

	/** Tells anonymous and remembered callers from the others. */
	public static final AuthenticationTrustResolver TRUST = new AuthenticationTrustResolverImpl();

	private Callers() {
	}

	/**
	 * Fails without a caller, as Spring's URL rules and method security do.
	 */
	public static Authentication require(@Nullable Authentication caller) {
		if (caller == null) {
			throw missing();
		}
		return caller;
	}

	/**
	 * The exception that sends a request without authentication to the entry point.
	 */
	public static AuthenticationCredentialsNotFoundException missing() {
		return new AuthenticationCredentialsNotFoundException(
				"An Authentication object was not found in the SecurityContext");
	}

}
