package io.github.authorizerequest.internal.snapshot;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Tells a renamed path variable from another route.
 */
public final class PathVariables {

	private static final Pattern NAME = Pattern
		.compile("(?<![\\\\']|\\\\[pP])(\\{\\*?)([\\p{L}_$][\\p{L}\\d_$-]*)(?=[:}])");

	private PathVariables() {
	}

	public static String unnamed(String pattern) {
		return NAME.matcher(pattern).replaceAll("$1");
	}

	/**
	 * Whether no name has moved to another variable, where a rule would read another
	 * value.
	 */
	public static boolean stayInPlace(String before, String after) {
		List<String> old = names(before);
		List<String> now = names(after);
		return IntStream.range(0, now.size())
			.allMatch((i) -> old.indexOf(now.get(i)) == i || !old.contains(now.get(i)));
	}

	private static List<String> names(String pattern) {
		return NAME.matcher(pattern).results().map((variable) -> variable.group(2)).toList();
	}

}
