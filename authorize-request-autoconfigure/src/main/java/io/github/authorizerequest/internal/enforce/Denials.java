package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Takes a denial to the caller, in one {@link DenialStyle}.
 */
interface Denials {

	/**
	 * Returns the exception that ends the dispatch. The caller may have been answered
	 * already.
	 */
	Exception answer(Denial denial, HttpServletRequest request, HttpServletResponse response);

}
