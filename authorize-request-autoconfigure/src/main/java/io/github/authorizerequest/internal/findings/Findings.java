package io.github.authorizerequest.internal.findings;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.internal.snapshot.StoredText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * The result of a review or a sweep.
 */
public final class Findings implements AccessReview {

	private static final Log logger = LogFactory.getLog(Findings.class);

	private static final int MOST_CAUSES = 10;

	private final List<Found> all;

	private final List<String> unreadable;

	private final Function<List<Found>, String> hint;

	private final boolean ofSweep;

	/**
	 * Holds the findings of a review.
	 * @param all the findings, in any order
	 * @param unreadable a line for each part of the application whose rules could not be
	 * read, with the cause
	 * @param hint gives advice about the findings that nobody has accepted, or an empty
	 * string
	 */
	public Findings(List<Found> all, List<String> unreadable, Function<List<Found>, String> hint) {
		this(all, unreadable, hint, false);
	}

	private Findings(List<Found> all, List<String> unreadable, Function<List<Found>, String> hint, boolean ofSweep) {
		this.all = all.stream().sorted(Comparator.comparing(Found::type).thenComparing(Found::subject)).toList();
		this.unreadable = List.copyOf(unreadable);
		this.hint = hint;
		this.ofSweep = ofSweep;
	}

	/**
	 * Holds the findings of a sweep. Each check refuses the other's lines, which it would
	 * otherwise remove as stale.
	 */
	public static Findings ofSweep(List<Found> all) {
		return new Findings(all, List.of(), (open) -> "", true);
	}

	/**
	 * Lists what was found, which is not all there is if anything is {@link #unreadable}.
	 */
	public List<Found> all() {
		return this.all;
	}

	public List<String> unreadable() {
		return this.unreadable;
	}

	@Override
	public List<Finding> findings() {
		failIfUnreadable();
		return List.copyOf(this.all);
	}

	/**
	 * Gives the team's reason for each finding that a file accepts. It passes over bad
	 * lines, and a missing file accepts nothing.
	 * @throws IOException if the file cannot be read at all; its message says why
	 */
	public Map<Found, String> reasons(Path accepted) throws IOException {
		Map<Found, String> reasons = read(accepted).reasons(this.all);
		reasons.values().removeIf(String::isEmpty);
		return reasons;
	}

	@Override
	public void verify(Path accepted) {
		failIfUnreadable();
		try {
			if (StoredText.isWriting()) {
				update(accepted);
			}
			AcceptedFile file = read(accepted);
			Map<Found, String> listed = file.reasons(this.all);
			List<Found> open = this.all.stream().filter((found) -> !listed.containsKey(found)).toList();
			Failure failure = new Failure(accepted, Files.exists(accepted), open, file.faults(), file.stale(this.all));
			if (!failure.isEmpty()) {
				throw new AssertionError(failure.describe(this.hint.apply(open)));
			}
		}
		catch (IOException ex) {
			throw new AssertionError(ex.getMessage(), ex);
		}
	}

	// An empty or a short list would pass for a sound application.
	private void failIfUnreadable() {
		if (!this.unreadable.isEmpty()) {
			int more = this.unreadable.size() - MOST_CAUSES;
			throw new AssertionError("The application's rules could not be read, so the review would miss findings:"
					+ this.unreadable.stream()
						.limit(MOST_CAUSES)
						.map((cause) -> "\n    " + AcceptedFile.tidy(cause))
						.collect(Collectors.joining())
					+ ((more > 0) ? "\n    and " + more + " more" : ""));
		}
	}

	private void update(Path accepted) throws IOException {
		if (Files.notExists(accepted)) {
			write(accepted, AcceptedFile.accepting(this.all));
			logger.info(("Wrote today's findings to " + accepted.toAbsolutePath() + ". " + this.hint.apply(this.all))
				.strip());
			return;
		}
		AcceptedFile file = read(accepted);
		List<AcceptedFile.Entry> stale = file.stale(this.all);
		if (!stale.isEmpty()) {
			write(accepted, file.without(stale));
		}
	}

	private AcceptedFile read(Path accepted) throws IOException {
		try {
			return new AcceptedFile(Files.notExists(accepted) ? "" : StoredText.read(accepted), this.ofSweep);
		}
		catch (CharacterCodingException ex) {
			throw problem(accepted, "is not UTF-8. Save it as UTF-8.", ex);
		}
		catch (IllegalArgumentException ex) {
			throw problem(accepted, "cannot be read: " + ex.getMessage() + ".", ex);
		}
		catch (IOException ex) {
			throw problem(accepted, "cannot be opened: " + ex, ex);
		}
	}

	private static void write(Path accepted, String text) throws IOException {
		try {
			StoredText.write(accepted, text);
		}
		catch (IOException ex) {
			throw problem(accepted, "cannot be written: " + ex, ex);
		}
	}

	private static IOException problem(Path accepted, String problem, Exception cause) {
		return new IOException("The file of accepted findings " + accepted.toAbsolutePath() + " " + problem, cause);
	}

}
