/**
 * Knows the application's servlets, mappings and filter chains, and stands in for a
 * request to them.
 */
@NullMarked
package io.github.authorizerequest.internal.servlet;

import org.jspecify.annotations.NullMarked;
