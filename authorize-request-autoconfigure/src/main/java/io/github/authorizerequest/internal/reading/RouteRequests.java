package io.github.authorizerequest.internal.reading;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;

import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.web.util.UriUtils;

/**
 * All the requests with one verb that reach one route.
 */
public final class RouteRequests {

	final String verb;

	final PathShape path;

	final Place place;

	private boolean byPathAlone;

	public RouteRequests(String verb, String path, Place place) {
		this(verb, path, path.length(), place);
	}

	/**
	 * Takes the length of the path's start whose letter case matters.
	 */
	public RouteRequests(String verb, String path, int sensitive, Place place) {
		this.verb = verb;
		this.path = new PathShape(path, sensitive);
		this.place = place;
		this.byPathAlone = this.path.isLiteral();
	}

	/**
	 * Whether the route is one path, and met no matcher that may read more than that.
	 */
	public boolean isMatchedByPathAlone() {
		return this.byPathAlone;
	}

	void meetOtherMatcher() {
		this.byPathAlone = false;
	}

	/**
	 * Makes a request that answers only what all of these have in common.
	 */
	public HttpServletRequest standIn(UnknownRequest rest) {
		return new AnyOfThem(rest);
	}

	/**
	 * Where the requests arrive.
	 *
	 * @param dispatchers the application's servlets
	 * @param type how they are dispatched
	 * @param servedByRule whether a handler with a rule serves them, if that is known
	 * @param servedElsewhere whether another handler takes a verb and path before this
	 * route can
	 */
	public record Place(Dispatchers dispatchers, DispatcherType type, @Nullable Boolean servedByRule,
			BiPredicate<String, String> servedElsewhere) {

	}

	private final class AnyOfThem extends StandInRequest {

		private final UnknownRequest rest;

		AnyOfThem(UnknownRequest rest) {
			super(RouteRequests.this.place.dispatchers, rest.standIn(HttpServletRequest.class), RouteRequests.this.verb,
					UriUtils.encodePath(RouteRequests.this.path.literalStart(), StandardCharsets.UTF_8));
			this.rest = rest;
		}

		private <T> @Nullable T ofOnePath(@Nullable T value) {
			if (!RouteRequests.this.path.isLiteral()) {
				throw this.rest.ask("the path");
			}
			return value;
		}

		@Override
		public DispatcherType getDispatcherType() {
			return RouteRequests.this.place.type;
		}

		@Override
		public boolean isServedByRule() {
			if (RouteRequests.this.place.servedByRule == null) {
				throw this.rest.ask("the controller's class");
			}
			return RouteRequests.this.place.servedByRule;
		}

		@Override
		public @Nullable Object getAttribute(String name) {
			Object own = super.getAttribute(name);
			// A filter may have set any attribute. Those of Spring's path parsing only
			// cache.
			if (own == null && !name.startsWith("org.springframework.web.util.") && !name.startsWith("jakarta.")) {
				throw this.rest.ask("the attribute " + name);
			}
			return own;
		}

		@Override
		public String getRequestURI() {
			return Objects.requireNonNull(ofOnePath(super.getRequestURI()));
		}

		@Override
		public String getServletPath() {
			return Objects.requireNonNull(ofOnePath(super.getServletPath()));
		}

		@Override
		public @Nullable String getPathInfo() {
			return ofOnePath(super.getPathInfo());
		}

		@Override
		public @Nullable String getQueryString() {
			throw this.rest.ask("the query");
		}

		@Override
		public Map<String, String[]> getParameterMap() {
			throw this.rest.ask("a request parameter");
		}

		@Override
		public @Nullable String getContentType() {
			throw this.rest.ask("the content type");
		}

	}

}
