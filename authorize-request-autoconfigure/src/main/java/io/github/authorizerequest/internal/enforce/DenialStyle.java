package io.github.authorizerequest.internal.enforce;

/**
 * The way that a denial takes to the caller.
 */
public enum DenialStyle {

	/** As a URL rule's, unless an exception handler asks for denials by name. */
	URL_RULES,

	/** As that of PreAuthorize: to each exception handler, then to the filter chain. */
	METHOD_SECURITY

}
