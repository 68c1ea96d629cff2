/**
 * Serves the access map through Actuator, as JSON and as a page.
 */
@NullMarked
package io.github.authorizerequest.internal.endpoint;

import org.jspecify.annotations.NullMarked;
