/**
 * Works out who can reach each route.
 */
@NullMarked
package io.github.authorizerequest.internal.map;

import org.jspecify.annotations.NullMarked;
