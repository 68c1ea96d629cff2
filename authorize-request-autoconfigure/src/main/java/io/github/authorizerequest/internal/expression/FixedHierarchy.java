package io.github.authorizerequest.internal.expression;

import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.core.GrantedAuthority;

/**
 * Answers for a hierarchy that cannot change, without expanding it for each request.
 * {@link RoleHierarchyImpl} does not list its roles, so what an authority implies is
 * learnt on first sight. The table has a fixed size: callers cannot make it grow.
 */
final class FixedHierarchy {

	private static final int SLOTS = 4096;

	private static final int PROBES = 4;

	private static final int LONGEST_NAME_KEPT = 256;

	private final RoleHierarchy hierarchy;

	// Threads race for slots. Entries are immutable, so a lost write costs only time.
	private final @Nullable Entry[] table = new Entry[SLOTS];

	private FixedHierarchy(RoleHierarchy hierarchy) {
		this.hierarchy = hierarchy;
	}

	static @Nullable FixedHierarchy of(RoleHierarchy hierarchy) {
		return (hierarchy instanceof RoleHierarchyImpl || hierarchy instanceof NullRoleHierarchy)
				? new FixedHierarchy(hierarchy) : null;
	}

	/**
	 * Whether the authority is, or implies, one of the wanted ones.
	 */
	boolean reaches(@Nullable String authority, String[] wanted) {
		if (authority == null) {
			return false;
		}
		for (String reachable : reachableFrom(authority)) {
			for (String name : wanted) {
				if (reachable.hashCode() == name.hashCode() && reachable.equals(name)) {
					return true;
				}
			}
		}
		return false;
	}

	private String[] reachableFrom(String authority) {
		// Similar names have neighbouring hashes; the multiplier spreads them.
		int home = (authority.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
		for (int probe = 0; probe < PROBES; probe++) {
			int slot = (home + probe) & (SLOTS - 1);
			Entry entry = this.table[slot];
			if (entry == null) {
				return learn(authority, slot);
			}
			if (entry.authority.equals(authority)) {
				return entry.reachable;
			}
		}
		return learn(authority, home);
	}

	private String[] learn(String authority, int slot) {
		GrantedAuthority granted = () -> authority;
		String[] reachable = this.hierarchy.getReachableGrantedAuthorities(List.of(granted))
			.stream()
			.map(GrantedAuthority::getAuthority)
			.toArray(String[]::new);
		if (authority.length() <= LONGEST_NAME_KEPT) {
			this.table[slot] = new Entry(authority, reachable);
		}
		return reachable;
	}

	private record Entry(String authority, String[] reachable) {

	}

}
