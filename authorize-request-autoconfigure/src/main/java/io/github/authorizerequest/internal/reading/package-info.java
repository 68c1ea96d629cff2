/**
 * Reads Spring Security's matchers, managers and expressions into formulas. No other
 * package touches Spring's private fields, and no decision on a request rests on them.
 */
@NullMarked
package io.github.authorizerequest.internal.reading;

import org.jspecify.annotations.NullMarked;
