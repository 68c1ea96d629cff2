package io.github.authorizerequest.internal.findings;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.language.Suggestions;
import io.github.authorizerequest.internal.snapshot.PathVariables;

/**
 * The text of a file of accepted findings. Each line is blank, a comment after {@code #},
 * or {@code kind subject | reason}. People write these lines by hand, so the line that
 * names the format may be missing, and the amount of white space does not matter.
 */
final class AcceptedFile {

	static final String NOT_YET_REVIEWED = "not yet reviewed";

	private static final String FORMAT = "1";

	private static final String HEAD = "# authorize-request accepted findings, format " + FORMAT + "\n"
			+ "# Each line has a finding's kind and subject, then | and the reason why it may stay.\n\n";

	private static final Pattern FORMAT_LINE = Pattern
		.compile("(?i)[# ]*authorize-request accepted findings, format (\\S+)");

	// Text that is pasted from a browser or a chat brings spaces of other widths, and of
	// none.
	private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}\\p{Cc}]+");

	private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");

	private static final Pattern CONFLICT = Pattern.compile("(<{7}|={7}|>{7}|\\|{7})( .*)?");

	private static final Map<String, FindingKind> KINDS = Stream.of(FindingKind.values())
		.collect(Collectors.toMap(FindingKind::text, (kind) -> kind));

	// Each keeps its own line break, so that removing one changes no other.
	private final List<String> lines;

	private final boolean ofSweep;

	private final List<Entry> entries = new ArrayList<>();

	private final List<Fault> faults = new ArrayList<>();

	/**
	 * Reads a file of the sweep's, or one of the review's.
	 * @throws IllegalArgumentException if it is a file of another format
	 */
	AcceptedFile(String text, boolean ofSweep) {
		this.lines = List.of(text.split("(?<=\n)|(?<=\r)(?!\n)"));
		this.ofSweep = ofSweep;
		for (int i = 0; i < this.lines.size(); i++) {
			read(i + 1, tidy(this.lines.get(i)));
		}
	}

	private void read(int number, String line) {
		Matcher format = FORMAT_LINE.matcher(line);
		if (format.matches()) {
			if (!format.group(1).equals(FORMAT)) {
				throw new IllegalArgumentException("line " + number + " says that it has format " + format.group(1)
						+ ", and this version of the library reads only format " + FORMAT);
			}
		}
		else if (line.startsWith("authorize-request ")) {
			throw new IllegalArgumentException(
					"line " + number + " says that it is another kind of file, so give this check a file of its own");
		}
		else if (!line.isEmpty() && !line.startsWith("#")) {
			readEntry(number, line);
		}
	}

	private void readEntry(int number, String line) {
		// A path's pattern may hold a bar, and so may a reason.
		int bar = line.contains(" |") ? line.indexOf(" |") + 1 : line.lastIndexOf('|');
		String[] finding = ((bar != -1) ? line.substring(0, bar) : line).strip().split(" ", 2);
		String reason = (bar != -1) ? line.substring(bar + 1).strip() : "";
		FindingKind kind = KINDS.get(finding[0].toLowerCase(Locale.ROOT));
		if (kind == null) {
			this.faults.add(new Fault(number, line, whyNoKind(finding[0], line)));
		}
		else if (kind.isOfSweep() != this.ofSweep) {
			this.faults.add(new Fault(number, line, "only the " + (kind.isOfSweep() ? "sweep" : "review") + " finds "
					+ kind.text() + "; give the review and the sweep a file each"));
		}
		else if (finding.length == 1) {
			this.faults.add(new Fault(number, line, "it names no subject after " + kind.text()));
		}
		else {
			this.entries.add(new Entry(number, line, key(kind, finding[1]), reason));
			if (reason.isEmpty()) {
				this.faults.add(new Fault(number, line, "it has no reason; write one after a |"));
			}
		}
	}

	private static String whyNoKind(String word, String line) {
		if (CONFLICT.matcher(line).matches()) {
			return "it is left from a merge conflict";
		}
		String suggestion = Suggestions.didYouMean(word, KINDS.keySet());
		return "it does not begin with a kind of finding" + (suggestion.isEmpty()
				? ", such as no-rule; keep a finding and its reason on one line, and begin a comment with #"
				: suggestion);
	}

	/**
	 * Writes a new file that accepts all these findings for now.
	 */
	static String accepting(List<Found> findings) {
		Set<String> keys = new HashSet<>();
		return findings.stream()
			.filter((found) -> keys.add(key(found)))
			.map((found) -> line(found) + " " + NOT_YET_REVIEWED + "\n")
			.collect(Collectors.joining("", HEAD, ""));
	}

	/**
	 * The line that accepts a finding once a reason follows.
	 */
	static String line(Found found) {
		return found.kind() + " " + subject(found) + " |";
	}

	private static String subject(Found found) {
		return (" " + tidy(found.subject())).replace(" |", " \\|").strip();
	}

	private static String key(Found found) {
		return key(found.type(), subject(found));
	}

	private static String key(FindingKind kind, String subject) {
		return kind.text() + " " + PathVariables.unnamed(subject);
	}

	/**
	 * Puts a text on one line, and evens out what a reader cannot see.
	 */
	static String tidy(String text) {
		String visible = INVISIBLE.matcher(Normalizer.normalize(text, Normalizer.Form.NFC)).replaceAll("");
		return SPACE.matcher(visible).replaceAll(" ").strip();
	}

	/**
	 * Gives the reason for each of these findings that has a line. It is empty if the
	 * line has none.
	 */
	Map<Found, String> reasons(List<Found> findings) {
		Map<String, String> byKey = new HashMap<>();
		this.entries.forEach((entry) -> byKey.putIfAbsent(entry.key(), entry.reason()));
		Map<Found, String> reasons = new HashMap<>();
		for (Found found : findings) {
			String reason = byKey.get(key(found));
			if (reason != null) {
				reasons.put(found, reason);
			}
		}
		return reasons;
	}

	/**
	 * The lines that name none of these findings.
	 */
	List<Entry> stale(List<Found> findings) {
		Set<String> keys = findings.stream().map(AcceptedFile::key).collect(Collectors.toSet());
		return this.entries.stream().filter((entry) -> !keys.contains(entry.key())).toList();
	}

	List<Fault> faults() {
		return this.faults;
	}

	String without(Collection<Entry> unwanted) {
		List<String> kept = new ArrayList<>(this.lines);
		unwanted.forEach((entry) -> kept.set(entry.number() - 1, ""));
		return String.join("", kept);
	}

	/**
	 * A line that names a finding.
	 *
	 * @param number its number in the file
	 * @param text all of it
	 * @param key its kind and subject, without the names of path variables
	 * @param reason the team's reason
	 */
	record Entry(int number, String text, String key, String reason) {

	}

	/**
	 * A line that must be mended, and why.
	 */
	record Fault(int number, String text, String cause) {

	}

}
