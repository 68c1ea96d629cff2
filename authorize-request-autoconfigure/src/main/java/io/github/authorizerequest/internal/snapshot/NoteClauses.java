package io.github.authorizerequest.internal.snapshot;

/**
 * The released record of a route cannot grow, so its note carries what else the snapshot
 * needs.
 */
public final class NoteClauses {

	/** Begins the note of a route whose rules could not be read. */
	public static final String UNREADABLE = RouteNote.UNREADABLE;

	/** Begins a note's last clause, which says exactly who passes. */
	public static final String NEEDS = RouteNote.Clause.NEEDS.opening;

	/** Begins the handler's name on a route of a servlet that is no dispatcher. */
	public static final String SERVLET = "servlet ";

	private NoteClauses() {
	}

}
