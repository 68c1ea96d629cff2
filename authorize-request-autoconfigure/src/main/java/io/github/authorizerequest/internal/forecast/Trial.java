package io.github.authorizerequest.internal.forecast;

import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;

/**
 * Runs the application's code for a caller who has made no request.
 */
public interface Trial {

	/**
	 * Returns the result, or null if the work failed or asked about the request.
	 */
	<T> @Nullable T run(@Nullable Authentication caller, Function<UnknownRequest, @Nullable T> work);

}
