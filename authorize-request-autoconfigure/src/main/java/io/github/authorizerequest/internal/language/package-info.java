/**
 * Turns text into a rule: parses, checks and compiles it.
 */
@NullMarked
package io.github.authorizerequest.internal.language;

import org.jspecify.annotations.NullMarked;
