package io.github.authorizerequest.internal.rule;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;

/**
 * Answers for a hierarchy that cannot change, without expanding it for each request.
 * {@link RoleHierarchyImpl} does not list its roles, so what an authority implies is
 * learnt on first sight. The table has a fixed size: callers cannot make it grow.
 */
public final class FixedHierarchy {

	private static final int SLOTS = 4096;

	private static final int LONGEST_NAME_KEPT = 256;

	private static final int SHORT_LIST = 8;

	private final RoleHierarchy hierarchy;

	// Threads race for slots. Entries are immutable, so a lost write costs only time.
	private final @Nullable Entry[] table = new Entry[SLOTS];

	private FixedHierarchy(RoleHierarchy hierarchy) {
		this.hierarchy = hierarchy;
	}

	public static @Nullable FixedHierarchy of(RoleHierarchy hierarchy) {
		return (hierarchy instanceof RoleHierarchyImpl || hierarchy instanceof NullRoleHierarchy)
				? new FixedHierarchy(hierarchy) : null;
	}

	/**
	 * Whether the caller holds an authority that reaches a wanted one.
	 */
	public boolean grants(Authentication caller, Names wanted) {
		Collection<? extends GrantedAuthority> held = caller.getAuthorities();
		// An unmodifiable list's iterator costs more than the look-ups do, so a short
		// list is read in place, and anything else is copied in one go.
		if (held.size() <= SHORT_LIST && held instanceof List<? extends GrantedAuthority> list) {
			for (int i = 0, size = list.size(); i < size; i++) {
				if (reaches(list.get(i).getAuthority(), wanted)) {
					return true;
				}
			}
			return false;
		}
		for (Object authority : held.toArray()) {
			if (reaches(((GrantedAuthority) authority).getAuthority(), wanted)) {
				return true;
			}
		}
		return false;
	}

	/**
	 * Whether the authority is, or implies, one of the wanted ones.
	 */
	boolean reaches(@Nullable String authority, Names wanted) {
		return authority != null && entry(authority).reachable.overlap(wanted);
	}

	private Entry entry(String authority) {
		// Similar names have neighbouring hashes; the multiplier spreads them.
		int slot = (authority.hashCode() * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
		Entry first = this.table[slot];
		if (first != null && first.authority.equals(authority)) {
			return first;
		}
		Entry second = this.table[slot ^ 1];
		if (second != null && second.authority.equals(authority)) {
			return second;
		}
		return learn(authority, (first == null) ? slot : slot ^ 1);
	}

	private Entry learn(String authority, int slot) {
		GrantedAuthority granted = () -> authority;
		Entry entry = new Entry(authority,
				Names.of(this.hierarchy.getReachableGrantedAuthorities(List.of(granted))
					.stream()
					.map(GrantedAuthority::getAuthority)
					.toArray(String[]::new)));
		if (authority.length() <= LONGEST_NAME_KEPT) {
			this.table[slot] = entry;
		}
		return entry;
	}

	private record Entry(String authority, Names reachable) {
	}

	/**
	 * A few names, with one bit set for each one's hash. Most sets that share no name
	 * share no bit, which spares comparing them.
	 */
	public record Names(long bits, String[] names) {

		public static Names of(String... names) {
			return new Names(Arrays.stream(names).mapToLong((name) -> 1L << name.hashCode()).reduce(0, (a, b) -> a | b),
					names);
		}

		boolean overlap(Names other) {
			return (this.bits & other.bits) != 0 && shareName(other);
		}

		private boolean shareName(Names other) {
			for (String name : this.names) {
				for (String wanted : other.names) {
					if (name.hashCode() == wanted.hashCode() && name.equals(wanted)) {
						return true;
					}
				}
			}
			return false;
		}

	}

}
