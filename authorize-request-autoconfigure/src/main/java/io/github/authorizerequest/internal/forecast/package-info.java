/**
 * Says what a rule would give a caller who has made no request.
 */
@NullMarked
package io.github.authorizerequest.internal.forecast;

import org.jspecify.annotations.NullMarked;
