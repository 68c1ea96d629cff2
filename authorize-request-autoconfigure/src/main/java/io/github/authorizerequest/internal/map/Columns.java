package io.github.authorizerequest.internal.map;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.url.UrlRuleFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.util.Assert;

/**
 * The callers that the access map answers for.
 */
public final class Columns {

	private final BeanFactory beans;

	private final RuleLanguage language;

	private final UrlRuleFactory urlRules;

	public Columns(BeanFactory beans, RuleLanguage language, UrlRuleFactory urlRules) {
		this.beans = beans;
		this.language = language;
		this.urlRules = urlRules;
	}

	/**
	 * Returns the label of each authority that gets a column, with roles first.
	 */
	Map<String, String> labels(Set<String> named) {
		Set<String> authorities = new TreeSet<>(named);
		String prefix = RolePrefix.of(this.beans);
		authorities.addAll(this.language.knownAuthorities());
		authorities.addAll(this.urlRules.authorities());
		if (this.beans.getBeanProvider(RoleHierarchy.class).getIfUnique() instanceof RoleHierarchyImpl hierarchy) {
			authorities.addAll(AuthorityUtils.authorityListToSet(
					hierarchy.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(authorities))));
		}
		Map<String, String> labels = new LinkedHashMap<>();
		Set<String> taken = new HashSet<>(List.of(AccessMap.ANONYMOUS, AccessMap.AUTHENTICATED));
		Predicate<String> isRole = (name) -> name.startsWith(prefix) && !name.equals(prefix);
		authorities.stream().sorted(Comparator.comparing(isRole.negate()::test)).forEach((authority) -> {
			String label = isRole.test(authority) ? authority.substring(prefix.length()) : authority;
			while (!taken.add(label)) {
				label = "'" + label + "'";
			}
			labels.put(authority, label);
		});
		return labels;
	}

	/**
	 * Returns each column's caller by its label. The anonymous one is null.
	 */
	static Map<String, @Nullable Authentication> callers(Map<String, String> labels) {
		Map<String, @Nullable Authentication> callers = new LinkedHashMap<>();
		callers.put(AccessMap.ANONYMOUS, null);
		callers.put(AccessMap.AUTHENTICATED, holding(List.of()));
		labels
			.forEach((authority, label) -> callers.put(label, holding(List.of(new SimpleGrantedAuthority(authority)))));
		return callers;
	}

	/**
	 * Returns the user's own columns, in an order that is the same in each run.
	 */
	static Map<String, @Nullable Authentication> named(Map<String, ? extends @Nullable Authentication> callers) {
		Assert.notEmpty(callers, "Name at least one caller");
		callers.keySet().forEach((label) -> Assert.hasText(label, "Each caller needs a name"));
		boolean ordered = callers instanceof LinkedHashMap || callers instanceof SortedMap;
		return ordered ? new LinkedHashMap<>(callers) : new TreeMap<>(callers);
	}

	public static Authentication holding(List<GrantedAuthority> authorities) {
		return UsernamePasswordAuthenticationToken.authenticated("access-map", null, authorities);
	}

}
