package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.map.MappedRoute;

/**
 * Finds the handlers whose method security Spring ignores.
 */
final class NotEnforced {

	private NotEnforced() {
	}

	static List<Found> in(List<MappedRoute> routes) {
		return routes.stream()
			.filter((route) -> !route.rules().methodSecurity().unenforced().isEmpty())
			.map((route) -> Found.on(route.rules().route(), FindingKind.NOT_ENFORCED, message(route)))
			.toList();
	}

	private static String message(MappedRoute route) {
		return route.rules()
			.methodSecurity()
			.unenforced()
			.stream()
			.map((check) -> check.text() + " is not enforced: " + check.reason() + ". " + check.remedy())
			.collect(Collectors.joining("\n", Reach.of(route) + "\n", ""));
	}

}
