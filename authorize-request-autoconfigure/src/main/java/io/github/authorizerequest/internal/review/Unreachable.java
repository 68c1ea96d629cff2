package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.map.RouteRules;
import io.github.authorizerequest.internal.reading.UrlRule;

/**
 * Finds the routes that nobody can reach, though no layer says {@code denyAll}.
 */
final class Unreachable {

	private Unreachable() {
	}

	static List<Found> in(List<MappedRoute> routes) {
		return routes.stream()
			.filter((route) -> !route.route().exempt() && route.letsNobodyIn() && !isMeant(route.rules()))
			.map((route) -> Found.on(route.rules().route(), FindingKind.UNREACHABLE, message(route)))
			.toList();
	}

	private static boolean isMeant(RouteRules rules) {
		return deniesAll(rules.handlerRule()) || deniesAll(rules.methodSecurity().formula())
				|| rules.allCases()
					.allMatch((each) -> each.origin().kind() == UrlRule.Kind.RULE && deniesAll(each.needs()))
				|| rules.route().isServers();
	}

	private static boolean deniesAll(Formula formula) {
		return formula.equals(Formula.FALSE) || ((formula instanceof Formula.Written || formula instanceof Formula.And)
				&& formula.parts().stream().anyMatch(Unreachable::deniesAll));
	}

	private static String message(MappedRoute mapped) {
		Route route = mapped.route();
		String urlRules = mapped.rules()
			.allCases()
			.map((each) -> each.origin().toString())
			.distinct()
			.collect(Collectors.joining("; "));
		String own = Stream.of(route.rule(), route.methodSecurity())
			.filter(Objects::nonNull)
			.collect(Collectors.joining(" and "));
		return "Nobody can reach it. At its URL, " + urlRules + "."
				+ (own.isEmpty() ? "" : " Its handler asks " + own + ".")
				+ "\nMake the layers agree, or write denyAll if that is meant.";
	}

}
