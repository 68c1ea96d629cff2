package io.github.authorizerequest.internal.findings;

import java.util.List;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.internal.routes.ServedRoute;

/**
 * One finding.
 *
 * @param type its kind
 * @param subject what it is about, in words that a refactoring does not change
 * @param where the handler or the chain that a reader should look at, or an empty string
 * @param message what is wrong, who can get in, and how to mend it
 * @param routes the routes that it concerns, whose rows the page marks
 */
public record Found(FindingKind type, String subject, String where, String message,
		List<ServedRoute> routes) implements AccessReview.Finding {

	/**
	 * Makes a finding about one route.
	 */
	public static Found on(ServedRoute route, FindingKind type, String message) {
		return new Found(type, route.name(), route.target().name(), message, List.of(route));
	}

	@Override
	public String kind() {
		return this.type.text();
	}

}
