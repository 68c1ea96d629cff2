package io.github.authorizerequest.internal.sweep;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.servlet.Routes;
import io.github.authorizerequest.internal.snapshot.PathVariables;
import org.jspecify.annotations.Nullable;

import org.springframework.http.server.PathContainer;
import org.springframework.util.Assert;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * Something that the team has said about some routes.
 *
 * @param sort what it is
 * @param verb the routes' verb, if it names one
 * @param pattern the routes' paths
 * @param name a value's name, or an empty string
 * @param text the value, the body or the reason
 */
public record Given(Sort sort, @Nullable String verb, PathPattern pattern, String name, String text) {

	static Given of(Sort sort, String routes, String name, String text) {
		Matcher parts = Pattern.compile("(?:([A-Z]+|\\*) +)?(/.*)").matcher(routes.strip());
		Assert.isTrue(parts.matches(),
				() -> "\"" + routes + "\" is no path pattern such as \"/orders/**\" or \"PUT /orders/{id}\"");
		return new Given(sort, parts.group(1), PathPatternParser.defaultInstance.parse(parts.group(2)), name, text);
	}

	boolean appliesTo(ServedRoute route) {
		if (this.verb != null && !this.verb.equals("*") && !this.verb.equals(route.verb())) {
			return false;
		}
		// A variable names the routes that have one in its place, and not "/orders/all"
		// too.
		String own = this.pattern.getPatternString();
		return PathVariables.unnamed(own).equals(PathVariables.unnamed(route.path()))
				|| ((own.contains("*") || !route.path().contains("{") == !own.contains("{"))
						&& this.pattern.matches(PathContainer.parsePath(Routes.example(route.path()))));
	}

	@Override
	public String toString() {
		String routes = ((this.verb != null) ? this.verb + " " : "") + this.pattern;
		return switch (this.sort) {
			case VALUE -> "the value \"" + this.name + "\"" + (routes.equals("/**") ? "" : " for " + routes);
			case STRANGERS_VALUE -> "the stranger's value \"" + this.name + "\"";
			case FILLER -> "the filler \"" + this.name + "\"";
			case BODY -> "the body for " + routes;
			case SKIP -> "the skip of " + routes;
		};
	}

	/**
	 * What can be said.
	 */
	public enum Sort {

		/** The value of a variable, parameter or header. */
		VALUE,

		/** Such a value that is the stranger's own. */
		STRANGERS_VALUE,

		/** Such a value that is nobody's. */
		FILLER,

		/** The body. */
		BODY,

		/** Why no request is sent. */
		SKIP

	}

}
