/**
 * Lists each route that a servlet serves.
 */
@NullMarked
package io.github.authorizerequest.internal.routes;

import org.jspecify.annotations.NullMarked;
