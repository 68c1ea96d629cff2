/**
 * Reads Spring's method security on handlers, which the library reports and never
 * enforces.
 */
@NullMarked
package io.github.authorizerequest.internal.methodsecurity;

import org.jspecify.annotations.NullMarked;
