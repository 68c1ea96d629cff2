/**
 * Finds the rule of each handler, and keeps the one table of them.
 */
@NullMarked
package io.github.authorizerequest.internal.handlers;

import org.jspecify.annotations.NullMarked;
