/**
 * The controller of a second servlet, outside the shop's component scan.
 */
@NullMarked
package com.example.second;

import org.jspecify.annotations.NullMarked;
