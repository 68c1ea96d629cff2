package io.github.authorizerequest.internal.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.reading.MatcherReader.Coverage;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import jakarta.servlet.Filter;

import org.springframework.security.authorization.ObservationAuthorizationManager;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.security.web.authentication.ui.DefaultLoginPageGeneratingFilter;
import org.springframework.security.web.util.matcher.RequestMatcherEntry;
import org.springframework.web.context.WebApplicationContext;

/**
 * The application's filter chains, each as its list of rules.
 */
public final class UrlRules {

	private static final String LEGACY_FILTER = "org.springframework.security.web.access.intercept.FilterSecurityInterceptor";

	private static final Coverage ALL = (requests) -> Formula.TRUE;

	private final List<ReadChain> chains = new ArrayList<>();

	private final MatcherReader matchers;

	private final ManagerReader managers;

	/**
	 * Reads each chain, and throws if one of Spring's classes cannot be read.
	 */
	public UrlRules(FilterChains chains, WebApplicationContext server, ExpressionReader expressions) {
		this.matchers = new MatcherReader(server);
		this.managers = expressions.managers();
		if (chains.isWrapped()) {
			// The chains' beans do not show what the wrapper, or ignoring(), lets past.
			Formula part = MatcherReader.part("<the wrapper of the security filter>");
			this.chains.add(new ReadChain((requests) -> part, Chain.NONE, List.of()));
		}
		chains.all().forEach((bean, chain) -> this.chains.add(new ReadChain(coverage(bean), chain, lists(chain))));
		this.chains.add(new ReadChain(ALL, Chain.NONE, List.of()));
	}

	private Coverage coverage(SecurityFilterChain chain) {
		return (chain instanceof DefaultSecurityFilterChain usual) ? this.matchers.read(usual.getRequestMatcher())
				: MatcherReader.own(chain::matches, chain);
	}

	private List<List<Entry>> lists(Chain chain) {
		List<List<Entry>> lists = new ArrayList<>();
		for (Filter filter : chain.filters()) {
			if (filter instanceof AuthorizationFilter authorization) {
				lists.add(entries(authorization.getAuthorizationManager()));
			}
			else if (filter.getClass().getName().equals(LEGACY_FILTER)) {
				lists.add(List.of(new Entry(ALL, ManagerReader.own(filter, null))));
			}
		}
		return lists;
	}

	private List<Entry> entries(Object manager) {
		if (manager instanceof ObservationAuthorizationManager) {
			return entries(SpringFields.get(manager, "delegate"));
		}
		if (!(manager instanceof RequestMatcherDelegatingAuthorizationManager)) {
			return List.of(new Entry(ALL, this.managers.read(manager, false)));
		}
		List<Entry> entries = new ArrayList<>();
		for (RequestMatcherEntry<?> entry : SpringFields.<List<RequestMatcherEntry<?>>>get(manager, "mappings")) {
			entries.add(new Entry(this.matchers.read(entry.getRequestMatcher()),
					this.managers.read(Objects.requireNonNull(entry.getEntry()), false)));
		}
		entries.add(new Entry(ALL, Formula.FALSE));
		return entries;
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
				addCases(new Case(when, Formula.TRUE, each.chain, requests), each.lists, cases);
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
	private static void addCases(Case sofar, List<List<Entry>> lists, List<Case> cases) {
		if (lists.isEmpty()) {
			cases.add(sofar);
			return;
		}
		for (Entry entry : lists.get(0)) {
			Formula covered = entry.coverage.of(sofar.requests);
			if (!covered.equals(Formula.FALSE)) {
				Formula when = Simplifier.and(List.of(sofar.when, covered));
				Formula needs = sofar.needs.equals(Formula.TRUE) ? entry.needs
						: new Formula.And(List.of(sofar.needs, entry.needs));
				addCases(new Case(when, needs, sofar.chain, sofar.requests), lists.subList(1, lists.size()), cases);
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
	 */
	public record Case(Formula when, Formula needs, Chain chain, RouteRequests requests) {

	}

	private record ReadChain(Coverage coverage, Chain chain, List<List<Entry>> lists) {

	}

	private record Entry(Coverage coverage, Formula needs) {

	}

}
