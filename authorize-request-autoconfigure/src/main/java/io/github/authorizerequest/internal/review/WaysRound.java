package io.github.authorizerequest.internal.review;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.map.MappedRoute;

/**
 * Finds the ways in which a request gets round the URL rules, with one finding for each
 * cause.
 */
final class WaysRound {

	private WaysRound() {
	}

	static List<Found> in(List<MappedRoute> routes) {
		Map<Cause, List<MappedRoute>> causes = new LinkedHashMap<>();
		for (MappedRoute route : routes) {
			causes(route).distinct()
				.forEach((cause) -> causes.computeIfAbsent(cause, (key) -> new ArrayList<>()).add(route));
		}
		List<Found> found = new ArrayList<>();
		causes.forEach((cause,
				affected) -> found.add(new Found(FindingKind.WAY_ROUND, cause.subject, "",
						cause.problem + " That concerns " + Reach.some(affected) + ". Who can reach the first: "
								+ affected.get(0).needs() + ".\n" + cause.remedy,
						affected.stream().map((route) -> route.rules().route()).toList())));
		return found;
	}

	private static Stream<Cause> causes(MappedRoute route) {
		Stream<Cause> outside = route.route().exempt() || route.rules().route().isServers() ? Stream.empty()
				: route.rules().allCases().flatMap((each) -> switch (each.origin().kind()) {
					case NO_CHAIN -> Stream.of(new Cause("no filter chain",
							"No filter chain covers some routes, so no URL rule guards them.",
							"Add a last SecurityFilterChain without a securityMatcher."));
					case UNFILTERED -> Stream.of(new Cause("no security filter",
							"Spring Security's filter is not registered for some routes, so no URL rule guards them.",
							"Register it for all paths, and for the REQUEST dispatch."));
					default -> Stream.empty();
				});
		return Stream.concat(outside, route.wider().stream().flatMap((detour) -> switch (detour) {
			case HEAD -> ofHead(route);
			case ANY_CASE -> Stream.of(new Cause("letter case",
					"Spring MVC matches paths in any letter case and the URL rules do not, so another spelling meets a looser rule.",
					"Let MVC match in one case, or give the rules a PathPatternRequestMatcher.Builder with MVC's parser."));
			case TRAILING_SLASH -> Stream.of(new Cause("trailing slash",
					"A UrlHandlerFilter trims a trailing slash after the URL rules have seen it, so such a path meets a looser rule.",
					"Order that filter before Spring Security's."));
			case FORWARD -> Stream.empty();
		}));
	}

	// HEAD shows no more of a static file than that it is there.
	private static Stream<Cause> ofHead(MappedRoute route) {
		return (route.route().kind() == AccessMap.Kind.RESOURCES) ? Stream.empty() : route.rules()
			.cases()
			.getOrDefault("GET", List.of())
			.stream()
			.filter((each) -> !each.needs().equals(Formula.TRUE))
			.flatMap((each) -> Stream.concat(each.origin().ofChain().stream(), each.origin().patterns().stream())
				.filter((pattern) -> "GET".equals(pattern.verb()) && pattern.mayMatch(each.requests())))
			.map((pattern) -> new Cause("HEAD " + pattern.text(), "The rule for " + pattern
					+ " does not match HEAD, for which Spring MVC runs the same handler. Such a request meets a looser rule.",
					"Leave the verb out of the rule, or add the same rule for HEAD."));
	}

	private record Cause(String subject, String problem, String remedy) {
	}

}
