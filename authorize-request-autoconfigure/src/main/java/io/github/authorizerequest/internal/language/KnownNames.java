package io.github.authorizerequest.internal.language;

import java.util.Set;
import java.util.stream.Collectors;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.config.core.GrantedAuthorityDefaults;

/**
 * The roles and authorities that the application declares. An empty set checks nothing.
 *
 * @param roles the roles, with or without the prefix
 * @param authorities the authorities
 */
public record KnownNames(Set<String> roles, Set<String> authorities) {

	public static final String DEFAULT_PREFIX = "ROLE_";

	public static String rolePrefix(BeanFactory beans) {
		GrantedAuthorityDefaults defaults = beans.getBeanProvider(GrantedAuthorityDefaults.class).getIfAvailable();
		return (defaults != null) ? defaults.getRolePrefix() : DEFAULT_PREFIX;
	}

	/**
	 * Returns a role as an authority, however it was written.
	 */
	public static String prefixed(String role, String prefix) {
		return role.startsWith(prefix) ? role : prefix + role;
	}

	Set<String> prefixedRoles(String prefix) {
		return this.roles.stream().map((role) -> prefixed(role, prefix)).collect(Collectors.toSet());
	}

}
