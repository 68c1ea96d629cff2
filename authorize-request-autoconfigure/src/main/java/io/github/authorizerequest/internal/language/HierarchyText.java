package io.github.authorizerequest.internal.language;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.rule.LogText;

import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * A role hierarchy as people write it: {@code ADMIN > MANAGER > USER, ADMIN > AUDITOR}.
 */
public final class HierarchyText {

	private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{M}\\p{N}_.:/@+-]+");

	private final Map<String, Set<String>> below = new LinkedHashMap<>();

	/**
	 * Reads the chains.
	 * @throws IllegalArgumentException with the reason, if they are no hierarchy
	 */
	public HierarchyText(KnownNames known, String prefix) {
		Map<String, String> authorities = known.hierarchyNames(prefix);
		for (String chain : StringUtils.tokenizeToStringArray(String.join(",", known.hierarchy()), ",\r\n")) {
			List<String> roles = Arrays.stream(chain.split(">", -1)).map(String::strip).toList();
			Assert.isTrue(roles.size() > 1 && roles.stream().allMatch(NAME.asMatchPredicate()), () -> "\""
					+ LogText.of(chain)
					+ "\" is not a chain such as ADMIN > MANAGER > USER. Separate chains with commas or lines, and leave out quotes and comments.");
			List<String> named = roles.stream().map(authorities::get).toList();
			for (int i = 1; i < named.size(); i++) {
				this.below.computeIfAbsent(named.get(i - 1), (role) -> new LinkedHashSet<>()).add(named.get(i));
			}
		}
		refuseCycles();
	}

	// Depth first, with a stack of its own, as a chain of roles may be long.
	private void refuseCycles() {
		Set<String> seen = new HashSet<>();
		List<String> above = new ArrayList<>();
		Deque<Iterator<String>> pending = new ArrayDeque<>(List.of(this.below.keySet().iterator()));
		while (pending.element().hasNext() || !above.isEmpty()) {
			if (!pending.element().hasNext()) {
				pending.pop();
				above.remove(above.size() - 1);
				continue;
			}
			String role = pending.element().next();
			Assert.isTrue(!above.contains(role), () -> "It has a cycle: "
					+ String.join(" > ", above.subList(above.indexOf(role), above.size())) + " > " + role);
			if (seen.add(role)) {
				above.add(role);
				pending.push(this.below.getOrDefault(role, Set.of()).iterator());
			}
		}
	}

	public RoleHierarchy toHierarchy() {
		StringBuilder lines = new StringBuilder();
		this.below.forEach(
				(role, lower) -> lower.forEach((each) -> lines.append(role).append(" > ").append(each).append('\n')));
		return RoleHierarchyImpl.fromHierarchy(lines.toString());
	}

}
