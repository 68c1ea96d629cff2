/**
 * An application that uses the starter as a dependency.
 */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
