/**
 * Takes a request from the interceptor to its handler or its denial.
 */
@NullMarked
package io.github.authorizerequest.internal.enforce;

import org.jspecify.annotations.NullMarked;
