package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.map.MappedRoute;

/**
 * Finds the handlers whose method security Spring ignores.
 */
final class NotEnforced {

	private NotEnforced() {
	}

	static List<Found> in(List<MappedRoute> routes, boolean enforcing) {
		List<MappedRoute> off = enforcing ? List.of()
				: routes.stream().filter((route) -> route.route().rule() != null).toList();
		Stream<Found> switchedOff = off.isEmpty() ? Stream.empty()
				: Stream.of(new Found(FindingKind.NOT_ENFORCED, "authorize-request.enabled=false", "",
						"No @AuthorizeRequest rule is enforced, so URL rules alone decide who reaches "
								+ Reach.some(off)
								+ ".\nRemove the setting, or review the configuration that is deployed.",
						List.of()));
		return Stream
			.concat(switchedOff,
					routes.stream()
						.filter((route) -> !route.rules().methodSecurity().unenforced().isEmpty())
						.map((route) -> Found.on(route.rules().route(), FindingKind.NOT_ENFORCED, message(route))))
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
