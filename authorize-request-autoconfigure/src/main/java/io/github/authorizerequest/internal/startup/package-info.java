/**
 * Stops or warns an application whose rules would not hold.
 */
@NullMarked
package io.github.authorizerequest.internal.startup;

import org.jspecify.annotations.NullMarked;
