package io.github.authorizerequest.internal.findings;

import java.util.Locale;

/**
 * The kinds of finding, from the gravest to the mildest.
 */
public enum FindingKind {

	/** A real request of a stranger's reached the owner's data. */
	STRANGER_GETS_IN,

	/** Spring ignores the method security on a handler. */
	NOT_ENFORCED,

	/** Some requests reach a handler without meeting its URL rule. */
	WAY_ROUND,

	/** An Actuator endpoint or a database console is open to too many. */
	OPEN_ENDPOINT,

	/** A {@code @PreAuthorize} is wrong under Spring too. */
	BROKEN_RULE,

	/** Nobody has decided on a route. */
	NO_RULE,

	/** A pattern decides no route. */
	UNUSED_URL_RULE,

	/** A permission's name does not fit its handler. */
	ODD_PERMISSION,

	/** The layers together let nobody in. */
	UNREACHABLE,

	/** The sweep has no evidence for a route that takes a value. */
	UNTRIED;

	/**
	 * The name that users' files hold, such as {@code no-rule}, so it must not change.
	 */
	public String text() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

}
