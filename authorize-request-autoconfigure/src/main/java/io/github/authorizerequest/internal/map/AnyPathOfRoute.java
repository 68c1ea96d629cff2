package io.github.authorizerequest.internal.map;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.util.ClassUtils;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.util.UriUtils;

/**
 * A route's path in which each variable segment notices being compared with something.
 */
final class AnyPathOfRoute implements RequestPath {

	// No constraint that admits this is likely to refuse anything else.
	private static final String ANY_VALUE = "a.Z-0_~ \u00e9\u0001";

	private static final int LONGEST_TAIL = 6;

	private static final Pattern TAIL = Pattern.compile("/(\\*\\*|\\{\\*[^}]*})");

	private static final Pattern VARYING_SEGMENT = Pattern.compile("(?<![^/])[^/{*?]*+[{*?][^/]*");

	private static final Set<String> ACCEPT_ANY_VALUE = Set.of("WildcardPathElement", "CaptureSegmentsPathElement");

	private final List<Element> elements = new ArrayList<>();

	private final StringBuilder example = new StringBuilder();

	private boolean varies;

	private int comparisons;

	private boolean captured;

	private boolean watched = true;

	private AnyPathOfRoute(String pattern) {
		for (Element element : PathContainer
			.parsePath(VARYING_SEGMENT.matcher(pattern).replaceAll("*").replace("%", "%25").replace(";", "%3B"))
			.elements()) {
			boolean variable = element.value().equals("*");
			this.varies |= variable;
			this.elements.add(variable ? new AnySegment() : element);
			String text = (element instanceof PathSegment segment)
					? UriUtils.encodePathSegment(segment.valueToMatch(), StandardCharsets.UTF_8) : element.value();
			this.example.append(text);
		}
	}

	/**
	 * The shapes that a pattern's paths can have: one, or several if it has an open end.
	 */
	static List<AnyPathOfRoute> of(String pattern) {
		Matcher tail = TAIL.matcher(pattern);
		if (!tail.find()) {
			return List.of(new AnyPathOfRoute(pattern));
		}
		List<AnyPathOfRoute> shapes = new ArrayList<>();
		for (int length = 0; length <= LONGEST_TAIL; length++) {
			String shape = tail.replaceFirst("/*".repeat(length));
			if (!shape.isEmpty()) {
				shapes.add(new AnyPathOfRoute(shape));
			}
			if (pattern.endsWith("**") || pattern.matches(".*\\{\\*[^}]*}")) {
				shapes.add(new AnyPathOfRoute(shape + "/"));
			}
		}
		return shapes;
	}

	boolean varies() {
		return this.varies;
	}

	String example() {
		return this.example.toString();
	}

	void reset() {
		this.comparisons = 0;
		this.captured = false;
	}

	boolean isWatched() {
		return this.watched;
	}

	void setWatched(boolean watched) {
		this.watched = watched;
	}

	boolean wasCaptured() {
		return this.captured;
	}

	boolean wasCompared() {
		return this.comparisons > 0;
	}

	@Override
	public List<Element> elements() {
		return this.elements;
	}

	@Override
	public String value() {
		this.comparisons++;
		return example();
	}

	@Override
	public PathContainer contextPath() {
		return PathContainer.parsePath("");
	}

	@Override
	public PathContainer pathWithinApplication() {
		return this;
	}

	@Override
	public RequestPath modifyContextPath(String contextPath) {
		throw new UnsupportedOperationException("A probe's path is fixed");
	}

	private final class AnySegment implements PathSegment {

		private boolean beingCaptured;

		@Override
		public String value() {
			AnyPathOfRoute.this.comparisons++;
			return ANY_VALUE;
		}

		@Override
		public String valueToMatch() {
			if (!AnyPathOfRoute.this.watched) {
				return ANY_VALUE;
			}
			List<String> readers = StackWalker.getInstance()
				.walk((frames) -> frames.skip(1)
					.limit(2)
					.map((frame) -> ClassUtils.getShortName(frame.getClassName()))
					.toList());
			this.beingCaptured = readers.contains("CaptureVariablePathElement")
					&& readers.get(0).equals("PathPattern.MatchingContext");
			return ACCEPT_ANY_VALUE.contains(readers.get(0)) ? ANY_VALUE : value();
		}

		@Override
		public char[] valueToMatchAsChars() {
			return value().toCharArray();
		}

		/**
		 * A pattern asks for these once its variable has taken the value, which was then
		 * no comparison after all.
		 */
		@Override
		public MultiValueMap<String, String> parameters() {
			AnyPathOfRoute.this.captured = true;
			if (this.beingCaptured) {
				this.beingCaptured = false;
				AnyPathOfRoute.this.comparisons--;
			}
			return new LinkedMultiValueMap<>();
		}

	}

}
