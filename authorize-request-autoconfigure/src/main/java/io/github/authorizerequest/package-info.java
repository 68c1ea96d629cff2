/**
 * The API: the annotation, the rules bean and the access map.
 */
@NullMarked
package io.github.authorizerequest;

import org.jspecify.annotations.NullMarked;
