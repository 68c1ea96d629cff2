/**
 * The second servlet's controller, kept out of the root context's component scan.
 */
@NullMarked
package io.github.authorizerequest.secondservlet;

import org.jspecify.annotations.NullMarked;
