/**
 * Sends real requests to each route as each caller, and judges the answers.
 */
@NullMarked
package io.github.authorizerequest.internal.sweep;

import org.jspecify.annotations.NullMarked;
