package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.findings.Findings;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.reading.UrlRule;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Runs each check of the review on one map.
 */
public final class Reviewer {

	private static final Log logger = LogFactory.getLog(Reviewer.class);

	private final AccessMapper mapper;

	public Reviewer(AccessMapper mapper) {
		this.mapper = mapper;
	}

	/**
	 * Reviews a map whose columns are the application's authorities, not named callers.
	 */
	public Findings review(AccessMapper.Model model) {
		List<MappedRoute> routes = model.routes();
		List<String> unreadable = routes.stream()
			.filter((route) -> route.rules().allCases().anyMatch((each) -> each.origin() == UrlRule.UNREADABLE))
			.map((route) -> route.route().verb() + " " + route.route().path() + ": " + route.notes().get(0))
			.toList();
		if (!unreadable.isEmpty()) {
			return new Findings(List.of(), unreadable, (open) -> "");
		}
		if (!this.mapper.root().getEnvironment().getProperty("management.server.port", "").isBlank()) {
			logger.warn(
					"The review does not see Actuator's endpoints on a port of their own. To have them reviewed, give this test the property management.server.port=");
		}
		List<Found> found = Stream
			.of(NotEnforced.in(routes, this.mapper.enforcing()), WaysRound.in(routes),
					OpenEndpoints.in(routes, this.mapper.root()), new BrokenRules(this.mapper.language()).in(routes),
					new NoRule().in(routes), new UnusedUrlRules(this.mapper, model).find(), OddPermissions.in(routes),
					Unreachable.in(routes))
			.flatMap(List::stream)
			.toList();
		return new Findings(found, List.of(), SharedAnnotations::suggestion);
	}

}
