/**
 * A compiled rule, and deciding it for one caller and request.
 */
@NullMarked
package io.github.authorizerequest.internal.rule;

import org.jspecify.annotations.NullMarked;
