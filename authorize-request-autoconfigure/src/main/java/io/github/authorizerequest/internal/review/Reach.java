package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.map.MappedRoute;

/**
 * Says who can get in, as a finding's first sentence.
 */
final class Reach {

	private static final int NAMED = 3;

	private Reach() {
	}

	static String of(MappedRoute route) {
		if (route.allows(AccessMap.ANONYMOUS) || route.allows(AccessMap.AUTHENTICATED)) {
			return (route.allows(AccessMap.ANONYMOUS) ? "Anyone" : "Anyone logged in") + " can reach it"
					+ route.proviso() + ".";
		}
		return route.letsNobodyIn() ? "Nobody can reach it."
				: "Who can reach it: " + route.needs() + route.proviso() + ".";
	}

	/**
	 * Names the first few of some routes.
	 */
	static String some(List<MappedRoute> routes) {
		return routes.stream()
			.limit(NAMED)
			.map((each) -> each.route().verb() + " " + each.route().path())
			.collect(Collectors.joining(", "))
				+ ((routes.size() > NAMED) ? " and " + (routes.size() - NAMED) + " more" : "");
	}

}
