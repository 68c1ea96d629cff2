package io.github.authorizerequest.internal.findings;

import java.util.Locale;

/**
 * The kinds of finding, from the gravest to the mildest.
 */
public enum FindingKind {

	/** A real request of a stranger's reached the owner's data. */
	STRANGER_GETS_IN("Routes on which a stranger gets in"),

	/** Spring ignores the method security on a handler. */
	NOT_ENFORCED("Annotations that Spring does not enforce"),

	/** Some requests reach a handler without meeting its URL rule. */
	WAY_ROUND("Ways round a URL rule"),

	/** An Actuator endpoint or a database console is open to too many. */
	OPEN_ENDPOINT("Endpoints that are open to too many"),

	/** A {@code @PreAuthorize} is wrong under Spring too. */
	BROKEN_RULE("Rules that are broken"),

	/** Nobody has decided on a route. */
	NO_RULE("Routes that nobody has decided on"),

	/** A pattern decides no route. */
	UNUSED_URL_RULE("URL rules that decide no route"),

	/** A permission's name does not fit its handler. */
	ODD_PERMISSION("Permissions that do not fit their handler"),

	/** The layers together let nobody in. */
	UNREACHABLE("Routes that nobody can reach"),

	/** The sweep has no evidence for a route that takes a value. */
	UNTRIED("Routes that the sweep could not try");

	private final String title;

	FindingKind(String title) {
		this.title = title;
	}

	/**
	 * A heading for the findings of this kind.
	 */
	public String title() {
		return this.title;
	}

	boolean isOfSweep() {
		return this == STRANGER_GETS_IN || this == UNTRIED;
	}

	/**
	 * The name that users' files hold, such as {@code no-rule}, so it must not change.
	 */
	public String text() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

}
