/**
 * Finds what is wrong in the access map, with one class for each kind of finding.
 */
@NullMarked
package io.github.authorizerequest.internal.review;

import org.jspecify.annotations.NullMarked;
