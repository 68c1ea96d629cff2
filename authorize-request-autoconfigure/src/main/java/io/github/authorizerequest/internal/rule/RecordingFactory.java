package io.github.authorizerequest.internal.rule;

import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * Keeps the results that Spring's root reduces to booleans, since the login for a missing
 * factor needs them.
 */
record RecordingFactory(SecuritySetup setup,
		Evaluation evaluation) implements AuthorizationManagerFactory<RequestAuthorizationContext> {

	private AuthorizationManager<RequestAuthorizationContext> recording(RootFunction function, String... names) {
		return (authentication, context) -> new AuthorizationDecision(
				this.evaluation.accept(this.setup.manager(function, names).authorize(authentication, context)));
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> hasRole(String role) {
		return recording(RootFunction.HAS_ROLE, role);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> hasAnyRole(String... roles) {
		return recording(RootFunction.HAS_ANY_ROLE, roles);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> hasAllRoles(String... roles) {
		return recording(RootFunction.HAS_ALL_ROLES, roles);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> hasAuthority(String authority) {
		return recording(RootFunction.HAS_AUTHORITY, authority);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> hasAnyAuthority(String... authorities) {
		return recording(RootFunction.HAS_ANY_AUTHORITY, authorities);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> hasAllAuthorities(String... authorities) {
		return recording(RootFunction.HAS_ALL_AUTHORITIES, authorities);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> permitAll() {
		return recording(RootFunction.PERMIT_ALL);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> denyAll() {
		return recording(RootFunction.DENY_ALL);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> authenticated() {
		return recording(RootFunction.AUTHENTICATED);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> fullyAuthenticated() {
		return recording(RootFunction.FULLY_AUTHENTICATED);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> rememberMe() {
		return recording(RootFunction.REMEMBER_ME);
	}

	@Override
	public AuthorizationManager<RequestAuthorizationContext> anonymous() {
		return recording(RootFunction.ANONYMOUS);
	}

}
