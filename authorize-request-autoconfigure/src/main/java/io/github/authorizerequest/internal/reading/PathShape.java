package io.github.authorizerequest.internal.reading;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import org.springframework.http.server.PathContainer;
import org.springframework.web.util.UriUtils;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * A path pattern as a list of segments, so that a URL rule's can be compared with a
 * route's.
 */
final class PathShape {

	private static final String REST = "**";

	private static final String VARIABLE = "{}";

	private static final Pattern NAME = Pattern.compile("\\{[^}:]+(?::((?:[^{}]|\\{[^{}]*})*))?}");

	private static final Pattern WILD = Pattern.compile("(?s)(/\\*\\*|/\\{\\*|[{*?]).*");

	private final String pattern;

	private final List<Segment> segments = new ArrayList<>();

	private final String start;

	PathShape(String pattern, boolean caseSensitive) {
		this(pattern, caseSensitive ? pattern.length() : 0);
	}

	/**
	 * Takes the length of the pattern's start whose letter case matters.
	 */
	PathShape(String pattern, int sensitive) {
		this.pattern = pattern;
		int from = 0;
		int depth = 0;
		for (int i = 0; i <= pattern.length(); i++) {
			char next = (i < pattern.length()) ? pattern.charAt(i) : '/';
			// A variable's constraint may hold a slash, and braces that are escaped.
			if (next == '\\' && depth > 0 && i + 1 < pattern.length()) {
				i++;
			}
			else if (next == '{' || next == '}') {
				depth += (next == '{') ? 1 : -1;
			}
			else if (next == '/' && (depth <= 0 || i == pattern.length())) {
				String text = pattern.substring(from, i);
				this.segments.add(new Segment(text, varies(text) ? form(text) : null, i > sensitive));
				from = i + 1;
			}
		}
		this.start = WILD.matcher(pattern.substring(0, sensitive)).replaceFirst("");
	}

	/**
	 * A segment without its variables' names, which do not change what it matches.
	 */
	private static String form(String text) {
		return text.startsWith("{*") ? REST
				: NAME.matcher(text).replaceAll("{$1}").replace("{.+}", VARIABLE).replace("{.*}", VARIABLE);
	}

	private static boolean varies(String text) {
		return text.indexOf('{') >= 0 || text.indexOf('*') >= 0 || text.indexOf('?') >= 0;
	}

	String pattern() {
		return this.pattern;
	}

	boolean isLiteral() {
		return this.segments.stream().allMatch((segment) -> segment.form == null && !segment.anyCase);
	}

	/**
	 * The text with which each path of this shape begins.
	 */
	String literalStart() {
		return this.start;
	}

	/**
	 * Whether each path of the other shape is sure to have this one.
	 */
	boolean covers(PathShape route) {
		return compare(0, route, 0, true);
	}

	/**
	 * Whether both have the same fixed segments, and vary in the same places.
	 */
	boolean isLike(PathShape other) {
		return outline().equals(other.outline());
	}

	private List<String> outline() {
		return this.segments.stream()
			.map((segment) -> (segment.form == null) ? segment.text : (REST.equals(segment.form) ? REST : "*"))
			.toList();
	}

	/**
	 * Whether some path may have both shapes.
	 */
	boolean overlaps(PathShape route) {
		return compare(0, route, 0, false);
	}

	private boolean compare(int i, PathShape route, int j, boolean all) {
		Segment own = (i < this.segments.size()) ? this.segments.get(i) : null;
		Segment other = (j < route.segments.size()) ? route.segments.get(j) : null;
		if (own != null && REST.equals(own.form)) {
			return compare(i + 1, route, j, all) || (other != null && compare(i, route, j + 1, all));
		}
		if (other != null && REST.equals(other.form)) {
			return !all && (compare(i, route, j + 1, false) || (own != null && compare(i + 1, route, j, false)));
		}
		if (own == null || other == null) {
			return own == other;
		}
		return (all ? covers(own, other) : overlaps(own, other)) && compare(i + 1, route, j + 1, all);
	}

	private boolean covers(Segment own, Segment other) {
		boolean sameCase = own.anyCase || !other.anyCase
				|| Objects.requireNonNullElse(own.form, own.text).chars().noneMatch(Character::isLetter);
		if (!sameCase) {
			return false;
		}
		if (other.form == null) {
			return matches(own, other.text, own.anyCase);
		}
		// A star at the end of a pattern matches an empty segment, and a variable does
		// not.
		return "*".equals(own.form) || other.form.equals(own.form)
				|| (VARIABLE.equals(own.form) && !other.form.equals("*"));
	}

	private boolean overlaps(Segment own, Segment other) {
		if (other.form == null) {
			return matches(own, other.text, own.anyCase || other.anyCase);
		}
		return own.form != null || own.anyCase || matches(other, own.text, other.anyCase);
	}

	private static boolean matches(Segment segment, String literal, boolean anyCase) {
		if (segment.form == null) {
			return anyCase ? segment.text.equalsIgnoreCase(literal) : segment.text.equals(literal);
		}
		PathPatternParser parser = new PathPatternParser();
		parser.setCaseSensitive(!anyCase);
		return parser.parse("/" + segment.text)
			.matches(PathContainer.parsePath("/" + UriUtils.encode(literal, StandardCharsets.UTF_8)));
	}

	/**
	 * The part of a pattern between two slashes. A literal one has no form.
	 */
	private record Segment(String text, @Nullable String form, boolean anyCase) {

	}

}
