package io.github.authorizerequest.internal.review;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.routes.ServedRoute;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.actuate.endpoint.ExposableEndpoint;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Finds the Actuator endpoints and database consoles that are open to too many.
 */
final class OpenEndpoints {

	private static final String ENDPOINTS = "org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints";

	private static final Set<String> PUBLIC = Set.of("health", "info");

	private static final Set<String> SECRET = Set.of("env", "configprops", "heapdump", "threaddump", "httpexchanges",
			"logfile", "sessions", "auditevents", "accessrules", "jolokia");

	private OpenEndpoints() {
	}

	static List<Found> in(List<MappedRoute> routes, ApplicationContext root) {
		Map<String, String> ids = ClassUtils.isPresent(ENDPOINTS, root.getClassLoader()) ? Actuator.idsByPath(root)
				: Map.of();
		Map<String, Found> found = new LinkedHashMap<>();
		// An endpoint's finding tells of its most open route.
		for (String caller : List.of(AccessMap.ANONYMOUS, AccessMap.AUTHENTICATED)) {
			for (MappedRoute route : routes) {
				Open open = route.allows(caller) ? open(route.rules().route(), ids) : null;
				if (open != null && (open.grave || caller.equals(AccessMap.ANONYMOUS))) {
					found.putIfAbsent(open.path,
							new Found(FindingKind.OPEN_ENDPOINT, open.path, "",
									Reach.of(route) + " It is " + open.what
											+ ".\nGive it a URL rule that asks for a role, or do not expose it.",
									List.of(route.rules().route())));
				}
			}
		}
		return List.copyOf(found.values());
	}

	private static @Nullable Open open(ServedRoute route, Map<String, String> ids) {
		if (route.isDatabaseConsole()) {
			return new Open(route.path(), "a database console", true);
		}
		if (!route.target().exempt() || !(route.target().handler() instanceof HandlerMethod)) {
			return null;
		}
		// The servlet's own path may come first, and an endpoint's selectors last.
		return ids.keySet()
			.stream()
			.filter((path) -> (route.path() + "/").contains(path + "/"))
			.min(Comparator.comparingInt((String path) -> (route.path() + "/").indexOf(path + "/"))
				.thenComparingInt((path) -> -path.length()))
			.filter((path) -> !PUBLIC.contains(ids.get(path)))
			.map((path) -> {
				boolean secret = SECRET.contains(ids.get(path));
				boolean writes = !route.verb().equals("GET");
				return new Open(path,
						"Actuator's endpoint " + ids.get(path)
								+ (secret ? ", which can show secrets" : (writes ? ", which changes state" : "")),
						secret || writes);
			})
			.orElse(null);
	}

	private record Open(String path, String what, boolean grave) {
	}

	/**
	 * Keeps Actuator's classes from being loaded where it is absent.
	 */
	private static final class Actuator {

		static Map<String, String> idsByPath(ApplicationContext root) {
			Map<String, String> ids = new HashMap<>();
			root.getBeanProvider(PathMappedEndpoints.class).forEach((all) -> all.forEach((each) -> {
				if (each instanceof ExposableEndpoint<?> endpoint) {
					ids.put(String.valueOf(all.getPath(endpoint.getEndpointId())).replace("//", "/"),
							endpoint.getEndpointId().toLowerCaseString());
				}
			}));
			return ids;
		}

	}

}
