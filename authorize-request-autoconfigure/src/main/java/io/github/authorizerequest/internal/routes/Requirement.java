package io.github.authorizerequest.internal.routes;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.mvc.condition.NameValueExpression;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

/**
 * Something that a request must carry to match a route.
 *
 * @param part where the request carries it
 * @param name the name of the parameter or header, or an empty string for a version
 * @param value the value, or {@code null} if the route does not name one
 */
public record Requirement(Part part, String name, @Nullable String value) {

	static List<Requirement> of(RequestMappingInfo route) {
		List<Requirement> all = new ArrayList<>();
		add(Part.PARAMETER, route.getParamsCondition().getExpressions(), all);
		add(Part.HEADER, route.getHeadersCondition().getExpressions(), all);
		route.getConsumesCondition()
			.getConsumableMediaTypes()
			.forEach((type) -> all.add(new Requirement(Part.HEADER, HttpHeaders.CONTENT_TYPE, type.toString())));
		route.getProducesCondition()
			.getProducibleMediaTypes()
			.forEach((type) -> all.add(new Requirement(Part.HEADER, HttpHeaders.ACCEPT, type.toString())));
		if (route.getVersionCondition().getVersion() != null) {
			all.add(new Requirement(Part.VERSION, "", route.getVersionCondition().getVersion()));
		}
		return all;
	}

	private static void add(Part part, Set<NameValueExpression<String>> expressions, List<Requirement> all) {
		for (NameValueExpression<String> expression : expressions) {
			if (!expression.isNegated()) {
				all.add(new Requirement(part, expression.getName(), expression.getValue()));
			}
		}
	}

	/**
	 * A part of a request. Of several values for one header, any will do.
	 */
	public enum Part {

		PARAMETER, HEADER, VERSION

	}

}
