package io.github.authorizerequest.internal.reading;

import java.util.List;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import org.jspecify.annotations.Nullable;

/**
 * One of the alternatives of a request matcher.
 *
 * @param sort what kind of matcher it is
 * @param verb the HTTP method that it names, if any
 * @param text the pattern, or a name for a matcher that has none
 * @param coverage how much of a route it covers
 */
public record UrlPattern(Sort sort, @Nullable String verb, String text, MatcherReader.Coverage coverage) {

	static final UrlPattern ANY = new UrlPattern(Sort.ANY, null, "anyRequest()", (requests) -> Formula.TRUE);

	static Formula cover(List<UrlPattern> patterns, RouteRequests requests) {
		return (patterns.size() == 1) ? patterns.get(0).coverage.of(requests)
				: Simplifier.or(patterns.stream().map((each) -> each.coverage.of(requests)).toList());
	}

	public boolean covers(RouteRequests requests) {
		return this.coverage.of(requests).equals(Formula.TRUE);
	}

	/**
	 * Whether it matches no path but those of these requests.
	 */
	public boolean isOwnPathOf(RouteRequests requests) {
		return this.sort == Sort.PATH && new PathShape(this.text, true).isLike(requests.path);
	}

	public boolean mayMatch(RouteRequests requests) {
		return !this.coverage.of(requests).equals(Formula.FALSE);
	}

	/**
	 * The pattern, after its verb if it names one.
	 */
	@Override
	public String toString() {
		return (this.verb != null) ? this.verb + " " + this.text : this.text;
	}

	/**
	 * The kinds of matcher.
	 */
	public enum Sort {

		/** It matches each request. */
		ANY,

		/** A path pattern. */
		PATH,

		/** A regular expression for the path. */
		REGEX,

		/** Spring chose its paths, as for Actuator's endpoints or the login page. */
		SPRINGS,

		/** Any other, such as a test of a header or a lambda. */
		OTHER

	}

}
