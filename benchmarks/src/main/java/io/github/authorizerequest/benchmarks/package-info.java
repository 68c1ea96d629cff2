/**
 * Benchmarks of a check, of a whole request and of start-up.
 */
@NullMarked
package io.github.authorizerequest.benchmarks;

import org.jspecify.annotations.NullMarked;
