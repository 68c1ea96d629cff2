package io.github.authorizerequest.internal.review;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.map.RouteRules;
import io.github.authorizerequest.internal.reading.RouteRequests;
import io.github.authorizerequest.internal.reading.RouteRequests.Place;
import io.github.authorizerequest.internal.reading.UrlPattern;
import io.github.authorizerequest.internal.reading.UrlPattern.Sort;
import io.github.authorizerequest.internal.reading.UrlRule;
import io.github.authorizerequest.internal.reading.UrlRules;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.servlet.Routes;
import jakarta.servlet.DispatcherType;

/**
 * Finds the patterns that match no route, and those that an earlier rule hides.
 */
final class UnusedUrlRules {

	/** Two stars that are no segment of their own, which match within one segment. */
	private static final Pattern JOINED_STARS = Pattern.compile("(.*[^/*])\\*\\*");

	private static final Pattern LIKE_A_REGEX = Pattern.compile(".*/\\.[*+].*");

	private final UrlRules rules;

	private final Place place;

	private final List<MappedRoute> routes;

	private final PathsWithoutRoutes others;

	private final Map<String, Found> found = new LinkedHashMap<>();

	UnusedUrlRules(AccessMapper mapper, AccessMapper.Model model) {
		this.rules = model.urlRules().get();
		this.place = new Place(mapper.dispatchers(), DispatcherType.REQUEST, null, (verb, path) -> false);
		this.routes = model.routes()
			.stream()
			.filter((route) -> !PathsWithoutRoutes.isCatchAll(route.rules().route()))
			.toList();
		this.others = new PathsWithoutRoutes(model, mapper.root().getEnvironment(), this.place);
	}

	List<Found> find() {
		Set<UrlRule> deciding = Collections.newSetFromMap(new IdentityHashMap<>());
		this.routes.forEach((route) -> route.rules().allCases().forEach((each) -> deciding.add(each.origin())));
		this.rules.ofChains()
			.forEach((pattern) -> checkUse(pattern, true, false,
					"It chooses the requests of a filter chain, or those that Spring Security ignores."));
		for (UrlRule rule : this.rules.written()) {
			boolean used = deciding.contains(rule) && rule.patterns().size() == 1;
			rule.patterns()
				.forEach((pattern) -> checkUse(pattern, rule.needs().equals(Formula.TRUE), used,
						"Its rule is " + Words.rule(rule.needs()) + "."));
			if (!used) {
				rule.scope().forEach((pattern) -> checkHidden(rule, pattern));
			}
		}
		return List.copyOf(this.found.values());
	}

	private void checkUse(UrlPattern pattern, boolean open, boolean used, String role) {
		if (pattern.sort() != Sort.PATH && pattern.sort() != Sort.REGEX) {
			return;
		}
		Matcher stars = JOINED_STARS.matcher(pattern.text());
		List<MappedRoute> missed = (pattern.sort() == Sort.PATH && stars.matches()
				&& this.rules.written()
					.stream()
					.flatMap((rule) -> rule.patterns().stream())
					.noneMatch((other) -> other.text().equals(stars.group(1) + "/**")))
							? this.routes.stream()
								.filter((route) -> route.route().path().startsWith(stars.group(1) + "/"))
								.toList()
							: List.of();
		if (!missed.isEmpty()) {
			add(pattern, "Its stars match within one segment, so it misses " + Reach.some(missed) + ". " + role
					+ "\nWrite " + stars.group(1) + "/**.");
		}
		else if (pattern.sort() == Sort.PATH && LIKE_A_REGEX.matcher(pattern.text()).matches()) {
			add(pattern,
					"It is a path pattern and no regular expression, so it matches only names that begin with a dot. "
							+ role + "\nWrite /** for the rest of a path.");
		}
		else if (!used && !this.others.explain(pattern, open)
				&& this.routes.stream().noneMatch((route) -> matches(pattern, route.rules()))) {
			add(pattern, "It matches no route. " + role
					+ " If its routes have moved, other rules now decide who gets in.\nMend the pattern, or remove it.");
		}
	}

	private static boolean matches(UrlPattern pattern, RouteRules route) {
		return Stream.concat(route.cases().values().stream(), route.further().values().stream())
			.anyMatch((cases) -> pattern.mayMatch(cases.get(0).requests()));
	}

	private void checkHidden(UrlRule rule, UrlPattern pattern) {
		if (pattern.sort() != Sort.PATH && pattern.sort() != Sort.ANY) {
			return;
		}
		String path = (pattern.sort() == Sort.PATH) ? pattern.text() : "/**";
		List<Case> cases = ((pattern.verb() != null) ? List.of(pattern.verb()) : Routes.ANY_VERB).stream()
			.flatMap((verb) -> this.rules.cases(new RouteRequests(verb, path, this.place)).stream())
			.toList();
		Case last = cases.get(cases.size() - 1);
		Function<Formula, String> answer = (needs) -> Words.exact(Simplifier.needs(needs, last.chain()));
		// A closing anyRequest() is a safety net, unless its own chain has opened all
		// before it.
		if (rule.patterns().get(0).sort() == Sort.ANY && last.origin().chain() == rule.chain()
				&& !last.needs().equals(Formula.TRUE)) {
			return;
		}
		// A chain for errors or forwards is met by other dispatches than these.
		if (cases.stream().noneMatch((each) -> each.origin() == rule)
				&& rule.ofChain().stream().allMatch((each) -> each.sort() != Sort.OTHER)
				&& (last.chain().filters().isEmpty() ? !rule.needs().equals(Formula.TRUE)
						: !answer.apply(last.needs()).equals(answer.apply(rule.needs())))) {
			add(pattern,
					"No request gets as far as its rule, " + Words.rule(rule.needs()) + ". They are decided before it: "
							+ last.origin()
							+ ".\nPut the narrower rule first, in the chain that takes these requests, or remove it.");
		}
	}

	private void add(UrlPattern pattern, String message) {
		this.found.putIfAbsent(pattern.toString(),
				new Found(FindingKind.UNUSED_URL_RULE, pattern.toString(), "", message, List.of()));
	}

}
