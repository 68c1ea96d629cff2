/**
 * Lends rules to filter chains and to links.
 */
@NullMarked
package io.github.authorizerequest.internal.url;

import org.jspecify.annotations.NullMarked;
