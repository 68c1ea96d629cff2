/**
 * Shows the table of rules: the access map, its page, OpenAPI and metrics.
 */
@NullMarked
package io.github.authorizerequest.internal.report;

import org.jspecify.annotations.NullMarked;
