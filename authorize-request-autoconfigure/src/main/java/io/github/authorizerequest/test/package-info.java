/**
 * The API for an application's tests.
 */
@NullMarked
package io.github.authorizerequest.test;

import org.jspecify.annotations.NullMarked;
