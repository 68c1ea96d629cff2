/**
 * The clauses in a route's note that the map writes and the snapshot reads.
 */
@NullMarked
package io.github.authorizerequest.internal.snapshot;

import org.jspecify.annotations.NullMarked;
