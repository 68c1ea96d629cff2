/**
 * Auto-configuration, properties and failure analysis.
 */
@NullMarked
package io.github.authorizerequest.autoconfigure;

import org.jspecify.annotations.NullMarked;
