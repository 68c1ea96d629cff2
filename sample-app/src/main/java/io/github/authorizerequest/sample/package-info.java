/**
 * A small application that shows three ways to guard a page.
 */
@NullMarked
package io.github.authorizerequest.sample;

import org.jspecify.annotations.NullMarked;
