package io.github.authorizerequest.internal.reading;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.reading.MatcherReader.Coverage;
import io.github.authorizerequest.internal.servlet.ClassNames;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import jakarta.servlet.Filter;

import org.springframework.security.authorization.ObservationAuthorizationManager;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.security.web.authentication.ui.DefaultLoginPageGeneratingFilter;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcherEntry;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.WebApplicationContext;

/**
 * The application's filter chains, each as its list of rules.
 */
public final class UrlRules {

	private static final String LEGACY_FILTER = "org.springframework.security.web.access.intercept.FilterSecurityInterceptor";

	private static final List<UrlPattern> ALL = List.of(UrlPattern.ANY);

	private final List<ReadChain> chains = new ArrayList<>();

	private final Map<Chain, List<String>> ownFilters = new IdentityHashMap<>();

	private final MatcherReader matchers;

	private final ManagerReader managers;

	/**
	 * Reads each chain, and throws if one of Spring's classes cannot be read.
	 * @param filtered the requests for which Spring Security's filter runs
	 */
	public UrlRules(FilterChains chains, WebApplicationContext server, ExpressionReader expressions,
			Function<RouteRequests, Formula> filtered) {
		this.matchers = new MatcherReader(server);
		this.managers = expressions.managers();
		outside(UrlRule.Kind.UNFILTERED, (requests) -> Simplifier.not(filtered.apply(requests)));
		if (chains.isWrapped()) {
			// The chains' beans do not show what the wrapper, or ignoring(), lets past.
			Formula part = MatcherReader.part("<the wrapper of the security filter>");
			outside(UrlRule.Kind.UNREADABLE, (requests) -> part);
		}
		int number = 0;
		for (Map.Entry<SecurityFilterChain, Chain> each : chains.all().entrySet()) {
			List<UrlPattern> patterns = (each.getKey() instanceof DefaultSecurityFilterChain usual)
					? this.matchers.patterns(usual.getRequestMatcher())
					: List.of(new UrlPattern(UrlPattern.Sort.OTHER, null, "<" + ClassNames.of(each.getKey()) + ">",
							MatcherReader.own(each.getKey()::matches, each.getKey())));
			UrlRule bare = new UrlRule(
					each.getValue().filters().isEmpty() ? UrlRule.Kind.IGNORED : UrlRule.Kind.NO_RULES, ++number,
					patterns, 0, ALL, Formula.TRUE);
			this.chains.add(new ReadChain((requests) -> UrlPattern.cover(patterns, requests), each.getValue(), bare,
					lists(each.getValue(), bare)));
		}
		outside(UrlRule.Kind.NO_CHAIN, (requests) -> Formula.TRUE);
	}

	private void outside(UrlRule.Kind kind, Coverage coverage) {
		this.chains.add(new ReadChain(coverage, Chain.NONE, UrlRule.outside(kind), List.of()));
	}

	private List<List<UrlRule>> lists(Chain chain, UrlRule bare) {
		List<List<UrlRule>> lists = new ArrayList<>();
		for (Filter filter : chain.filters()) {
			if (filter instanceof AuthorizationFilter authorization) {
				lists.add(rules(authorization.getAuthorizationManager(), bare));
			}
			else if (filter.getClass().getName().equals(LEGACY_FILTER)) {
				lists.add(List.of(rule(bare, 1, ALL, ManagerReader.own(filter, null))));
			}
		}
		return lists;
	}

	private List<UrlRule> rules(Object manager, UrlRule bare) {
		if (manager instanceof ObservationAuthorizationManager) {
			return rules(SpringFields.get(manager, "delegate"), bare);
		}
		if (!(manager instanceof RequestMatcherDelegatingAuthorizationManager)) {
			return List.of(rule(bare, 1, ALL, this.managers.read(manager, false)));
		}
		List<UrlRule> rules = new ArrayList<>();
		for (RequestMatcherEntry<?> entry : SpringFields.<List<RequestMatcherEntry<?>>>get(manager, "mappings")) {
			rules.add(rule(bare, rules.size() + 1, this.matchers.patterns(entry.getRequestMatcher()),
					this.managers.read(Objects.requireNonNull(entry.getEntry()), false)));
		}
		rules.add(new UrlRule(UrlRule.Kind.UNMATCHED, bare.chain(), bare.ofChain(), 0, ALL, Formula.FALSE));
		return rules;
	}

	private static UrlRule rule(UrlRule bare, int place, List<UrlPattern> patterns, Formula needs) {
		return new UrlRule(UrlRule.Kind.RULE, bare.chain(), bare.ofChain(), place, patterns, needs);
	}

	/**
	 * Lists the rules that the application wrote, in the order in which they are tried.
	 */
	public List<UrlRule> written() {
		return this.chains.stream()
			.flatMap((each) -> each.lists.stream())
			.flatMap(List::stream)
			.filter((rule) -> rule.kind() == UrlRule.Kind.RULE)
			.toList();
	}

	/**
	 * Names the application's own filters in a chain for some paths, unless the chain for
	 * all others has them too.
	 */
	public List<String> ownFilters(Chain chain) {
		return this.ownFilters.computeIfAbsent(chain, (key) -> {
			List<String> usual = this.chains.stream()
				.filter((each) -> each.bare.ofChain().get(0) == UrlPattern.ANY)
				.flatMap((each) -> each.chain.filters().stream())
				.map(ClassNames::of)
				.toList();
			return chain.filters()
				.stream()
				.filter(ServletFilters::isOwn)
				.map(ClassNames::of)
				.filter((name) -> !usual.contains(name))
				.toList();
		});
	}

	/**
	 * Lists the patterns that choose among the chains.
	 */
	public List<UrlPattern> ofChains() {
		return this.chains.stream().flatMap((each) -> each.bare.ofChain().stream()).toList();
	}

	/**
	 * Lists the paths that the chains' filters may answer by themselves, such as a
	 * login's.
	 */
	public List<String> answeredByFilters() {
		List<String> paths = new ArrayList<>();
		this.chains.stream()
			.flatMap((each) -> each.chain.filters().stream())
			.filter((filter) -> !(filter instanceof CsrfFilter))
			.forEach((filter) -> ReflectionUtils.doWithFields(filter.getClass(),
					(field) -> MatcherReader.paths(SpringFields.getOrNull(filter, field.getName())).forEach(paths::add),
					(field) -> RequestMatcher.class.isAssignableFrom(field.getType())));
		return paths;
	}

	/**
	 * Whether a filter answers each request for this path with Spring's own login page.
	 */
	public boolean showsLoginPageAt(String verb, String path) {
		return verb.equals("GET") && this.chains.stream()
			.flatMap((each) -> each.chain.filters().stream())
			.anyMatch((filter) -> filter instanceof DefaultLoginPageGeneratingFilter page
					&& path.equals(page.getLoginPageUrl()));
	}

	/**
	 * Lists the rules that may decide, in order. The last covers all that the others
	 * leave.
	 */
	public List<Case> cases(RouteRequests requests) {
		List<Case> cases = new ArrayList<>();
		for (ReadChain each : this.chains) {
			Formula when = each.coverage.of(requests);
			if (!when.equals(Formula.FALSE)) {
				addCases(new Case(when, Formula.TRUE, each.chain, requests, each.bare), each.lists, cases);
			}
			if (when.equals(Formula.TRUE)) {
				break;
			}
		}
		return cases;
	}

	/**
	 * A request must pass one rule of each of its chain's lists.
	 */
	private static void addCases(Case sofar, List<List<UrlRule>> lists, List<Case> cases) {
		if (lists.isEmpty()) {
			cases.add(sofar);
			return;
		}
		for (UrlRule rule : lists.get(0)) {
			Formula covered = UrlPattern.cover(rule.patterns(), sofar.requests);
			if (!covered.equals(Formula.FALSE)) {
				Formula when = Simplifier.and(List.of(sofar.when, covered));
				Formula needs = sofar.needs.equals(Formula.TRUE) ? rule.needs()
						: new Formula.And(List.of(sofar.needs, rule.needs()));
				addCases(new Case(when, needs, sofar.chain, sofar.requests, rule), lists.subList(1, lists.size()),
						cases);
				if (when.equals(sofar.when)) {
					break;
				}
			}
		}
	}

	/**
	 * One rule that may decide a route.
	 *
	 * @param when which of the route's requests it decides, unless an earlier one has
	 * @param needs what it asks of the caller
	 * @param chain the chain that those requests pass
	 * @param requests the route's requests
	 * @param origin where it came from
	 */
	public record Case(Formula when, Formula needs, Chain chain, RouteRequests requests, UrlRule origin) {

	}

	private record ReadChain(Coverage coverage, Chain chain, UrlRule bare, List<List<UrlRule>> lists) {
	}

}
