package io.github.authorizerequest.internal.findings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.findings.AcceptedFile.Entry;
import io.github.authorizerequest.internal.findings.AcceptedFile.Fault;
import io.github.authorizerequest.internal.snapshot.StoredText;

/**
 * All that keeps a file of accepted findings from passing, in one text.
 *
 * @param file the file, as the test named it
 * @param exists whether there is such a file
 * @param open the findings that have no line, with the gravest kinds first
 * @param faults the lines that cannot be read or have no reason
 * @param stale the lines whose finding is gone
 */
record Failure(Path file, boolean exists, List<Found> open, List<Fault> faults, List<Entry> stale) {

	private static final String WRITING = "run the test with -D" + StoredText.WRITE + "=true";

	boolean isEmpty() {
		return this.open.isEmpty() && this.faults.isEmpty() && this.stale.isEmpty();
	}

	/**
	 * The counts and the advice come first, since a long list pushes its own end out of
	 * sight.
	 */
	String describe(String hint) {
		List<String> paragraphs = new ArrayList<>(List.of(summary()));
		if (!this.exists) {
			paragraphs.add("There is no file at " + this.file.toAbsolutePath() + ". To create it, with each of today's "
					+ "findings marked \"" + AcceptedFile.NOT_YET_REVIEWED + "\", " + WRITING + ".");
		}
		else if (StoredText.isWriting() && !this.open.isEmpty()) {
			paragraphs.add("The file exists, so " + StoredText.WRITE
					+ " adds nothing to it. A new finding needs a reason that a person has written.");
		}
		if (!hint.isEmpty()) {
			paragraphs.add(hint);
		}
		this.open.forEach((found) -> paragraphs.add(describe(found)));
		if (!this.faults.isEmpty()) {
			paragraphs.add(this.faults.stream()
				.map((fault) -> "\n    line " + fault.number() + ": " + fault.cause() + "\n        " + fault.text())
				.collect(Collectors.joining("", "Mend these lines of " + this.file + ":", "")));
		}
		if (!this.stale.isEmpty()) {
			paragraphs.add(this.stale.stream()
				.map((entry) -> "\n    line " + entry.number() + ": " + entry.text())
				.collect(Collectors.joining("", "These lines of " + this.file
						+ " are stale: their finding is gone, or they misspell it. Remove them, or " + WRITING + ":",
						"")));
		}
		return String.join("\n\n", paragraphs);
	}

	private String summary() {
		List<String> sentences = new ArrayList<>();
		if (!this.open.isEmpty()) {
			Map<FindingKind, Integer> counts = new TreeMap<>();
			this.open.forEach((found) -> counts.merge(found.type(), 1, Integer::sum));
			sentences.add(count(this.open, "finding is", "findings are") + " not accepted: "
					+ counts.entrySet()
						.stream()
						.map((each) -> each.getValue() + " " + each.getKey().text())
						.collect(Collectors.joining(", "))
					+ ".");
		}
		if (!this.faults.isEmpty()) {
			sentences.add(count(this.faults, "line", "lines") + " of the accepted findings must be mended.");
		}
		if (!this.stale.isEmpty()) {
			sentences.add(count(this.stale, "line is", "lines are") + " stale.");
		}
		return String.join(" ", sentences);
	}

	private static String count(List<?> items, String one, String several) {
		return items.size() + " " + ((items.size() == 1) ? one : several);
	}

	private String describe(Found found) {
		String where = found.where().isEmpty() ? "" : " (" + found.where() + ")";
		return AcceptedFile.tidy(found.kind() + " " + found.subject() + where) + "\n" + found.message().indent(4)
				+ "    Or, to accept it, add this line with your reason to " + this.file + ":\n    "
				+ AcceptedFile.line(found);
	}

}
