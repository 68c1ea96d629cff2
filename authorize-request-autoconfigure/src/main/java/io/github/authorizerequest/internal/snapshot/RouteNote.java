package io.github.authorizerequest.internal.snapshot;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * Writes and reads a route's note. The released record of a route cannot grow, so after
 * its remarks for a reader, the note carries what else the snapshot needs.
 */
public final class RouteNote {

	/** What a remark calls the variables that a URL rule's manager asked for. */
	public static final String PATH_VARIABLES = "the path's variables";

	static final String UNREADABLE = "Spring Security's rules cannot be read: ";

	private static final String SEPARATOR = "; ";

	private static final Pattern NEXT_CLAUSE = Pattern.compile(Stream.of(Clause.values())
		.map((clause) -> Pattern.quote(clause.opening))
		.collect(Collectors.joining("|", SEPARATOR + "(?=", ")")));

	private final String remarks;

	private final Map<Clause, List<String>> clauses = new EnumMap<>(Clause.class);

	/**
	 * Begins a note with its remarks for a reader.
	 */
	public RouteNote(List<String> remarks) {
		this.remarks = String.join(SEPARATOR, remarks);
	}

	public static RouteNote read(@Nullable String text) {
		String[] needs = (SEPARATOR + Objects.toString(text, "")).split(Pattern.quote(SEPARATOR + Clause.NEEDS.opening),
				2);
		String[] parts = NEXT_CLAUSE.split(needs[0], -1);
		RouteNote note = new RouteNote(
				parts[0].isEmpty() ? List.of() : List.of(parts[0].substring(SEPARATOR.length())));
		for (int i = 1; i < parts.length; i++) {
			for (Clause clause : Clause.values()) {
				if (parts[i].startsWith(clause.opening)) {
					note.add(clause, List.of(parts[i].substring(clause.opening.length())));
				}
			}
		}
		return (needs.length > 1) ? note.add(Clause.NEEDS, List.of(needs[1])) : note;
	}

	/**
	 * The first remark on a route whose rules could not be read.
	 */
	public static String unreadable(RuntimeException cause) {
		return UNREADABLE + cause;
	}

	public RouteNote add(Clause clause, Collection<String> values) {
		this.clauses.computeIfAbsent(clause, (key) -> new ArrayList<>()).addAll(values);
		return this;
	}

	public List<String> all(Clause clause) {
		return this.clauses.getOrDefault(clause, List.of());
	}

	public @Nullable String needs() {
		return all(Clause.NEEDS).stream().findFirst().orElse(null);
	}

	public String remarks() {
		return this.remarks;
	}

	public boolean isUnreadable() {
		return this.remarks.startsWith(UNREADABLE);
	}

	/**
	 * Whether a cell depends because a manager asked for the path's variables.
	 */
	public boolean missesPathVariables() {
		return this.remarks.contains(PATH_VARIABLES);
	}

	/**
	 * Returns null if there is nothing to say.
	 */
	public @Nullable String text() {
		List<String> parts = new ArrayList<>();
		if (!this.remarks.isEmpty()) {
			parts.add(asOnePart(this.remarks));
		}
		this.clauses.forEach((clause, values) -> values
			.forEach((value) -> parts.add(clause.opening + ((clause == Clause.NEEDS) ? value : asOnePart(value)))));
		return parts.isEmpty() ? null : String.join(SEPARATOR, parts);
	}

	// A rule or an exception that is quoted here must not be read as a further clause.
	private static String asOnePart(String text) {
		return NEXT_CLAUSE.matcher(text).replaceAll(", ");
	}

	/**
	 * A fact that the snapshot reads. The note has a clause for each value.
	 */
	public enum Clause {

		/** The name of the servlet that serves the route, if it is no dispatcher. */
		SERVLET("outside Spring MVC, it is served by: "),

		/** A filter of the application's that is registered for some of the paths. */
		FILTER("it may pass the filter: "),

		/** A filter of the application's that is registered for all paths. */
		FILTER_FOR_ALL("like all routes, it passes the filter: "),

		/**
		 * A caller whom a plain URL rule does not name, and lets in through the
		 * hierarchy.
		 */
		HEIR("by the hierarchy, its URL rule lets in: "),

		/** A caller who would be denied but for HEAD, as in format 3 they were. */
		BY_HEAD("only HEAD may let in: "),

		/** Exactly who passes. It comes last, so it may hold any text. */
		NEEDS("in full, it needs: ");

		final String opening;

		Clause(String opening) {
			this.opening = opening;
		}

	}

}
