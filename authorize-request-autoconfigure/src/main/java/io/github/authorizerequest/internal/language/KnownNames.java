package io.github.authorizerequest.internal.language;

import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.rule.RolePrefix;

/**
 * The roles and authorities that the application declares. An empty set checks nothing.
 *
 * @param roles the roles, with or without the prefix
 * @param authorities the authorities
 */
public record KnownNames(Set<String> roles, Set<String> authorities) {

	Set<String> prefixedRoles(String prefix) {
		return this.roles.stream().map((role) -> RolePrefix.add(role, prefix)).collect(Collectors.toSet());
	}

}
