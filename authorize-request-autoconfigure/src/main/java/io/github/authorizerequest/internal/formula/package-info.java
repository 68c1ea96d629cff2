/**
 * What a rule asks of a caller, as a formula that can be judged and put in words.
 */
@NullMarked
package io.github.authorizerequest.internal.formula;

import org.jspecify.annotations.NullMarked;
