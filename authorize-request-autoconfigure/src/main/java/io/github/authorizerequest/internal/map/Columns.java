package io.github.authorizerequest.internal.map;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.url.UrlRuleFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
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
	 * Returns each column's caller by its label. The anonymous one is null.
	 */
	Map<String, @Nullable Authentication> callers(Set<String> named) {
		Set<String> authorities = new TreeSet<>(named);
		String prefix = RolePrefix.of(this.beans);
		authorities.addAll(this.language.knownAuthorities());
		authorities.addAll(this.urlRules.authorities());
		if (this.beans.getBeanProvider(RoleHierarchy.class).getIfUnique() instanceof RoleHierarchyImpl hierarchy) {
			authorities.addAll(AuthorityUtils.authorityListToSet(
					hierarchy.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(authorities))));
		}
		Map<String, @Nullable Authentication> callers = new LinkedHashMap<>();
		callers.put(AccessMap.ANONYMOUS, null);
		callers.put(AccessMap.AUTHENTICATED, holding(List.of()));

		Map<Boolean, List<String>> isRole = authorities.stream()
			.collect(Collectors.partitioningBy((name) -> name.startsWith(prefix) && !name.equals(prefix)));
		isRole.getOrDefault(true, List.of()).forEach((role) -> add(callers, role.substring(prefix.length()), role));
		isRole.getOrDefault(false, List.of()).forEach((authority) -> add(callers, authority, authority));
		return callers;
	}

	private static void add(Map<String, @Nullable Authentication> callers, String label, String authority) {
		if (callers.containsKey(label)) {
			add(callers, "'" + label + "'", authority);
		}
		else {
			callers.put(label, holding(List.of(new SimpleGrantedAuthority(authority))));
		}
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

	static Authentication holding(List<GrantedAuthority> authorities) {
		return UsernamePasswordAuthenticationToken.authenticated("access-map", null, authorities);
	}

	static Authentication remembered(List<GrantedAuthority> authorities) {
		return new RememberMeAuthenticationToken("access-map", "access-map", authorities);
	}

}
