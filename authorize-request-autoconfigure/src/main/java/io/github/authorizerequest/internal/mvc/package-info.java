/**
 * Finds each handler's rule, checks it at start-up and enforces it on each request.
 */
@NullMarked
package io.github.authorizerequest.internal.mvc;

import org.jspecify.annotations.NullMarked;
