package io.github.authorizerequest.internal.language;

import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Finds the name that was probably meant.
 */
public final class Suggestions {

	private Suggestions() {
	}

	/**
	 * Returns {@code "; did you mean x?"}, or an empty string if no name is near.
	 */
	public static String didYouMean(String wrong, Collection<String> names) {
		String best = null;
		int bestDistance = Math.min(3, 1 + wrong.length() / 3) + 1;
		for (String name : new TreeSet<>(names)) {
			if (Math.abs(name.length() - wrong.length()) < bestDistance) {
				int distance = distance(wrong.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
				if (distance < bestDistance) {
					best = name;
					bestDistance = distance;
				}
			}
		}
		return (best != null) ? "; did you mean " + best + "?" : "";
	}

	private static int distance(String a, String b) {
		int[] row = IntStream.rangeClosed(0, b.length()).toArray();
		for (int i = 1; i <= a.length(); i++) {
			int diagonal = row[0];
			row[0] = i;
			for (int j = 1; j <= b.length(); j++) {
				int replace = diagonal + ((a.charAt(i - 1) == b.charAt(j - 1)) ? 0 : 1);
				diagonal = row[j];
				row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
			}
		}
		return row[b.length()];
	}

}
