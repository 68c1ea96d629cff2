/**
 * The thin layer that puts rules before an {@code AccessDecisionManager}.
 */
@NullMarked
package io.github.authorizerequest.internal.voting;

import org.jspecify.annotations.NullMarked;
