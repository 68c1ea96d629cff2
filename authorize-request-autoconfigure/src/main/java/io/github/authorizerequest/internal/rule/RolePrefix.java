package io.github.authorizerequest.internal.rule;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.config.core.GrantedAuthorityDefaults;

/**
 * What turns a role into an authority.
 */
public final class RolePrefix {

	/** The prefix unless the application chooses another. */
	public static final String DEFAULT = "ROLE_";

	private RolePrefix() {
	}

	/**
	 * Where several beans compete, start-up refuses each rule that needs the prefix.
	 */
	public static String of(BeanFactory beans) {
		GrantedAuthorityDefaults defaults = beans.getBeanProvider(GrantedAuthorityDefaults.class).getIfUnique();
		return (defaults != null) ? defaults.getRolePrefix() : DEFAULT;
	}

	/**
	 * Returns a role as an authority, however it was written.
	 */
	public static String add(String role, String prefix) {
		return role.startsWith(prefix) ? role : prefix + role;
	}

}
