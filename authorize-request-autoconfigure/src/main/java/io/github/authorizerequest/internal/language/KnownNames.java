package io.github.authorizerequest.internal.language;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.rule.RolePrefix;

/**
 * The names that the application's properties declare. An empty set checks nothing.
 *
 * @param roles the roles, with or without the prefix
 * @param authorities the authorities
 * @param hierarchy the chains of the role hierarchy, as they are written
 */
public record KnownNames(Set<String> roles, Set<String> authorities, List<String> hierarchy) {

	public KnownNames(Set<String> roles, Set<String> authorities) {
		this(roles, authorities, List.of());
	}

	Set<String> prefixedRoles(String prefix) {
		return this.roles.stream().map((role) -> RolePrefix.add(role, prefix)).collect(Collectors.toSet());
	}

	/**
	 * Maps each name in the hierarchy to the authority that it stands for. A name is a
	 * role unless it is declared as an authority alone.
	 */
	Map<String, String> hierarchyNames(String prefix) {
		Set<String> declaredRoles = prefixedRoles(prefix);
		Map<String, String> names = new HashMap<>();
		for (String written : String.join(",", this.hierarchy).split("[,>\r\n]")) {
			String name = written.strip();
			String role = RolePrefix.add(name, prefix);
			names.put(name, (this.authorities.contains(name) && !declaredRoles.contains(role)) ? name : role);
		}
		names.remove("");
		return names;
	}

}
