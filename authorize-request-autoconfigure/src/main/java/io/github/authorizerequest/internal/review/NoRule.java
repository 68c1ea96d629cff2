package io.github.authorizerequest.internal.review;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.map.RouteRules;
import io.github.authorizerequest.internal.reading.UrlPattern;
import io.github.authorizerequest.internal.reading.UrlPattern.Sort;
import io.github.authorizerequest.internal.reading.UrlRule;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.routes.ServedRoute;

import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.view.RedirectView;
import org.springframework.web.servlet.view.UrlBasedViewResolver;

/**
 * Finds the routes that have no rule, and that only a blanket covers.
 */
final class NoRule {

	/** The patterns, with what they ask, under which some handlers have rules. */
	private final Set<Area> withRules = new HashSet<>();

	private final Map<UrlRule, String> needs = new IdentityHashMap<>();

	List<Found> in(List<MappedRoute> routes) {
		List<MappedRoute> undecided = new ArrayList<>();
		for (MappedRoute route : routes) {
			if (hasRule(route.rules())) {
				covering(route.rules()).forEach((each) -> this.withRules.add(area(each)));
			}
			else if (isApplications(route.rules().route()) && route.rules().methodSecurity().unenforced().isEmpty()) {
				undecided.add(route);
			}
		}
		return undecided.stream()
			.filter((route) -> route.rules()
				.allCases()
				.noneMatch((each) -> each.origin()
					.scope()
					.stream()
					.anyMatch((pattern) -> pattern.isOwnPathOf(each.requests()) && pattern.mayMatch(each.requests()))))
			.flatMap((route) -> covering(route.rules()).filter(this::isBlanket)
				.limit(1)
				.map((blanket) -> finding(route, blanket)))
			.toList();
	}

	private static boolean hasRule(RouteRules rules) {
		Guard guard = rules.route().target().guard();
		return (guard != null && guard.rule() != null && !guard.alwaysAlone()) || rules.methodSecurity().decides();
	}

	// A view that only points elsewhere leaves the decision to that path.
	private static boolean isApplications(ServedRoute route) {
		Object handler = route.target().handler();
		return !route.target().exempt() && route.forward() == null && !route.isSatellite()
				&& !(handler instanceof ParameterizableViewController view && (view.getView() instanceof RedirectView
						|| String.valueOf(view.getViewName()).startsWith(UrlBasedViewResolver.REDIRECT_URL_PREFIX)))
				&& !route.isServers() && !route.isDatabaseConsole();
	}

	/**
	 * For each verb, the rule that takes all that narrower ones leave.
	 */
	private static Stream<Case> covering(RouteRules rules) {
		return rules.cases().values().stream().map((cases) -> cases.get(cases.size() - 1));
	}

	private static UrlPattern pattern(Case each) {
		List<UrlPattern> scope = each.origin().scope();
		return (scope.size() == 1) ? scope.get(0)
				: scope.stream().filter((pattern) -> pattern.covers(each.requests())).findFirst().orElse(scope.get(0));
	}

	private Area area(Case each) {
		return new Area(pattern(each).text(),
				this.needs.computeIfAbsent(each.origin(), (rule) -> Words.rule(rule.needs())));
	}

	private boolean isBlanket(Case each) {
		UrlPattern pattern = pattern(each);
		if (each.origin().kind() == UrlRule.Kind.UNMATCHED || pattern.sort() == Sort.SPRINGS) {
			return false;
		}
		if (pattern.sort() == Sort.ANY || pattern.text().equals("/**")) {
			return true;
		}
		boolean wide = pattern.sort() != Sort.PATH || pattern.text().contains("**") || pattern.text().contains("{*");
		return (wide && asksOnlyForALogin(each)) || this.withRules.contains(area(each));
	}

	private static boolean asksOnlyForALogin(Case each) {
		Formula needs = Simplifier.needs(each.needs(), each.chain());
		return !needs.equals(Formula.FALSE) && needs.authorities().findAny().isEmpty()
				&& needs.unknowns().allMatch((unknown) -> unknown.kind() == Formula.Unknown.Kind.FACTOR);
	}

	private Found finding(MappedRoute route, Case blanket) {
		ServedRoute served = route.rules().route();
		UrlPattern pattern = pattern(blanket);
		String cover = (blanket.origin().kind() == UrlRule.Kind.RULE) ? "only " + pattern + " covers it"
				: blanket.origin().toString();
		boolean siblings = pattern.sort() == Sort.PATH && this.withRules.contains(area(blanket));
		return Found
			.on(served, FindingKind.NO_RULE,
					Reach.of(route)
							+ ((served.target().rule() != null)
									? " It has no rule but an always rule, and " : " It has no rule, and ")
							+ cover + "."
							+ ((served.target().kind() == AccessMap.Kind.DATA_REST)
									? " The repository's own annotations are not read." : "")
							+ (siblings ? " Other handlers under that pattern have rules of their own." : "")
							+ ((served.target().kind() == AccessMap.Kind.CONTROLLER) ? "\nGive it a rule."
									: "\nGive it a URL rule."));
	}

	/**
	 * The rules for several verbs on one path count as one, if they ask the same.
	 */
	private record Area(String pattern, String needs) {
	}

}
