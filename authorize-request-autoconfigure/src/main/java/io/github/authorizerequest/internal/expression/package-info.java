/**
 * Turns text into a checked, compiled rule, and knows nothing of MVC.
 */
@NullMarked
package io.github.authorizerequest.internal.expression;

import org.jspecify.annotations.NullMarked;
