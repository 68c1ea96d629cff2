/**
 * Tells springdoc about rules, and Micrometer about decisions.
 */
@NullMarked
package io.github.authorizerequest.internal.integration;

import org.jspecify.annotations.NullMarked;
