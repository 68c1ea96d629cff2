/**
 * The file that holds an access map, and what has changed since it was written.
 */
@NullMarked
package io.github.authorizerequest.internal.snapshot;

import org.jspecify.annotations.NullMarked;
