package io.github.authorizerequest.internal.review;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.reading.RouteRequests;
import io.github.authorizerequest.internal.reading.RouteRequests.Place;
import io.github.authorizerequest.internal.reading.UrlPattern;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;

import org.springframework.core.env.Environment;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Knows the paths that are served without a route of their own: static files, and what
 * filters or the management server answer.
 */
final class PathsWithoutRoutes {

	private static final Pattern SPRINGS = Pattern
		.compile("/|/(login|logout|oauth2|saml2|webauthn|ott|\\.well-known|connect|userinfo|error)(/.*|\\*+)?");

	private static final Pattern STATIC = Pattern.compile(
			"(?i)(.*/(css|js|scripts?|styles?|img|images?|icons?|fonts?|static|assets|resources|webjars|libs?|vendor|dist|media|i18n|favicon[^/]*)(/.*)?)"
					+ "|.*\\.(\\*|html?|css|m?js|map|json|xml|txt|ico|png|jpe?g|gif|svg|webp|woff2?|ttf|eot|otf|webmanifest)\\$?");

	private final List<ServedRoute> catchAlls;

	private final List<RouteRequests> ofFilters;

	private final Environment properties;

	PathsWithoutRoutes(AccessMapper.Model model, Environment properties, Place place) {
		this.catchAlls = model.routes()
			.stream()
			.map((route) -> route.rules().route())
			.filter(PathsWithoutRoutes::isCatchAll)
			.toList();
		this.ofFilters = model.urlRules()
			.get()
			.answeredByFilters()
			.stream()
			.filter((path) -> !path.equals("/**"))
			.distinct()
			.flatMap((path) -> Stream.of("GET", "POST").map((verb) -> new RouteRequests(verb, path, place)))
			.toList();
		this.properties = properties;
	}

	static boolean isCatchAll(ServedRoute route) {
		Target target = route.target();
		return route.isServers() || ((target.kind() == Kind.RESOURCES || target.exempt())
				&& route.path().equals(servletPath(route) + "/**"));
	}

	private static String servletPath(ServedRoute route) {
		return route.target()
			.context()
			.getEnvironment()
			.getProperty("spring.mvc.servlet.path", "")
			.replaceFirst("/$", "");
	}

	/**
	 * Whether a pattern is for such paths. A pattern that guards must name files that are
	 * there, while one that opens may be for files that a later build step brings.
	 */
	boolean explain(UrlPattern pattern, boolean open) {
		String text = pattern.text();
		return "OPTIONS".equals(pattern.verb()) || "TRACE".equals(pattern.verb()) || SPRINGS.matcher(text).matches()
				|| (open && STATIC.matcher(text).matches()) || isManagements(text)
				|| this.ofFilters.stream().anyMatch(pattern::mayMatch)
				|| this.catchAlls.stream().anyMatch((route) -> hasFiles(route, text));
	}

	// A test exports no metrics unless it asks for that.
	private boolean isManagements(String pattern) {
		return pattern.endsWith("/prometheus") || (this.properties.containsProperty("management.server.port")
				&& pattern.startsWith(this.properties.getProperty("management.endpoints.web.base-path", "/actuator")));
	}

	private static boolean hasFiles(ServedRoute route, String pattern) {
		String start = servletPath(route) + "/";
		if (!(route.target().handler() instanceof ResourceHttpRequestHandler files) || !pattern.startsWith(start)) {
			return false;
		}
		String fixed = pattern.substring(start.length()).replaceFirst("[^/]*[*?{].*", "");
		return files.getLocations().stream().anyMatch((location) -> {
			try {
				return location.createRelative(fixed).exists()
						&& (!fixed.isEmpty() || STATIC.matcher(pattern).matches());
			}
			catch (IOException ex) {
				return false;
			}
		});
	}

}
