package io.github.authorizerequest.internal.sweep;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;

import io.github.authorizerequest.internal.reading.SpringFields;
import io.github.authorizerequest.internal.routes.Requirement;
import io.github.authorizerequest.internal.routes.ServedRoute;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.web.accept.ApiVersionStrategy;
import org.springframework.web.accept.DefaultApiVersionStrategy;

/**
 * Puts an API version where the application looks for it.
 */
final class ApiVersions {

	private final @Nullable Object resolver;

	private final @Nullable String fallback;

	ApiVersions(ApplicationContext context, List<ServedRoute> routes) {
		DefaultApiVersionStrategy strategy = (context.getBeanProvider(ApiVersionStrategy.class)
			.getIfUnique() instanceof DefaultApiVersionStrategy usual) ? usual : null;
		this.resolver = (strategy != null)
				? SpringFields.<List<Object>>get(strategy, "versionResolvers").stream().findFirst().orElse(null) : null;
		// Where each request must name a version, a route without one takes any.
		this.fallback = (strategy != null && SpringFields.<Boolean>get(strategy, "versionRequired"))
				? routes.stream().flatMap((route) -> own(route).stream()).findFirst().orElse("1") : null;
	}

	private static Optional<String> own(ServedRoute route) {
		return route.requirements()
			.stream()
			.filter((each) -> each.part() == Requirement.Part.VERSION)
			.map((each) -> String.valueOf(each.value()).replace("+", ""))
			.findFirst();
	}

	/**
	 * Returns the route's path, with the version if it belongs there.
	 */
	String add(ServedRoute route, Map<String, String> headers, Map<String, String> parameters) {
		String version = own(route).orElse(this.fallback);
		Object where = this.resolver;
		if (version == null || where == null) {
			return route.path();
		}
		if (SpringFields.has(where, "headerName")) {
			headers.put(SpringFields.get(where, "headerName"), version);
		}
		else if (SpringFields.has(where, "queryParamName")) {
			parameters.put(SpringFields.get(where, "queryParamName"), version);
		}
		else if (SpringFields.has(where, "compatibleMediaType")) {
			headers.put(HttpHeaders.ACCEPT, SpringFields.get(where, "compatibleMediaType") + ";"
					+ SpringFields.get(where, "parameterName") + "=" + version);
		}
		else if (SpringFields.has(where, "pathSegmentIndex")) {
			return route.path()
				.replaceFirst("^((?:/[^/]*){" + SpringFields.get(where, "pathSegmentIndex") + "}/[^/{]*)\\{[^/]*}",
						"$1" + Matcher.quoteReplacement(version));
		}
		return route.path();
	}

}
