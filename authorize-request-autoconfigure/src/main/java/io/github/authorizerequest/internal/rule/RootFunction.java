package io.github.authorizerequest.internal.rule;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.core.Authentication;
import org.springframework.util.StringUtils;

/**
 * The functions of Spring's expression root that it answers through an
 * {@link AuthorizationManagerFactory}.
 */
public enum RootFunction {

	HAS_ROLE("hasRole"), HAS_ANY_ROLE("hasAnyRole"), HAS_ALL_ROLES("hasAllRoles"), HAS_AUTHORITY("hasAuthority"),
	HAS_ANY_AUTHORITY("hasAnyAuthority"), HAS_ALL_AUTHORITIES("hasAllAuthorities"), PERMIT_ALL("permitAll"),
	DENY_ALL("denyAll"), AUTHENTICATED("isAuthenticated"), FULLY_AUTHENTICATED("isFullyAuthenticated"),
	REMEMBER_ME("isRememberMe"), ANONYMOUS("isAnonymous");

	private static final Map<String, RootFunction> BY_NAME = Arrays.stream(values())
		.collect(Collectors.toMap((function) -> function.text, Function.identity()));

	private final String text;

	RootFunction(String text) {
		this.text = text;
	}

	/**
	 * Returns the function that a call or a bare name on the root stands for. Spring
	 * reads {@code permitAll} as {@code permitAll()}, and {@code anonymous} as
	 * {@code isAnonymous()}.
	 */
	public static @Nullable RootFunction of(SpelNode node) {
		if (node instanceof PropertyOrFieldReference property) {
			String name = property.getName();
			RootFunction function = BY_NAME.getOrDefault(name, BY_NAME.get("is" + StringUtils.capitalize(name)));
			return (function != null && !function.takesNames()) ? function : null;
		}
		return (node instanceof MethodReference call) ? BY_NAME.get(call.getName()) : null;
	}

	public String text() {
		return this.text;
	}

	public boolean takesNames() {
		return this.text.startsWith("has");
	}

	public boolean takesRoles() {
		return this == HAS_ROLE || this == HAS_ANY_ROLE || this == HAS_ALL_ROLES;
	}

	public boolean needsAll() {
		return this == HAS_ALL_ROLES || this == HAS_ALL_AUTHORITIES;
	}

	/**
	 * Drops the prefix where Spring's root does.
	 */
	public String[] normalize(String[] names, String prefix) {
		if (this != HAS_ROLE && this != HAS_ANY_ROLE) {
			return names;
		}
		String[] plain = new String[names.length];
		for (int i = 0; i < names.length; i++) {
			plain[i] = names[i].startsWith(prefix) ? names[i].substring(prefix.length()) : names[i];
		}
		return plain;
	}

	/**
	 * Answers a function that tests how the caller logged in.
	 */
	public boolean isStateOf(Authentication caller, AuthenticationTrustResolver trust) {
		return switch (this) {
			case AUTHENTICATED -> trust.isAuthenticated(caller);
			case FULLY_AUTHENTICATED -> trust.isFullyAuthenticated(caller);
			case REMEMBER_ME -> trust.isRememberMe(caller);
			case ANONYMOUS -> trust.isAnonymous(caller);
			default -> throw new IllegalStateException(this + " is not a state");
		};
	}

	public <T> AuthorizationManager<T> manager(AuthorizationManagerFactory<T> factory, String[] names) {
		return switch (this) {
			case HAS_ROLE -> factory.hasRole(names[0]);
			case HAS_ANY_ROLE -> factory.hasAnyRole(names);
			case HAS_ALL_ROLES -> factory.hasAllRoles(names);
			case HAS_AUTHORITY -> factory.hasAuthority(names[0]);
			case HAS_ANY_AUTHORITY -> factory.hasAnyAuthority(names);
			case HAS_ALL_AUTHORITIES -> factory.hasAllAuthorities(names);
			case PERMIT_ALL -> factory.permitAll();
			case DENY_ALL -> factory.denyAll();
			case AUTHENTICATED -> factory.authenticated();
			case FULLY_AUTHENTICATED -> factory.fullyAuthenticated();
			case REMEMBER_ME -> factory.rememberMe();
			case ANONYMOUS -> factory.anonymous();
		};
	}

}
