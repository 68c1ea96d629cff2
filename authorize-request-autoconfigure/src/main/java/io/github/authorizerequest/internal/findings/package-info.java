/**
 * The findings of the review and of the sweep, and the file of accepted ones.
 */
@NullMarked
package io.github.authorizerequest.internal.findings;

import org.jspecify.annotations.NullMarked;
