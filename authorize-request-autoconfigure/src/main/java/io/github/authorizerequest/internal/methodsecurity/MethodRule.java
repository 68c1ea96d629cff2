package io.github.authorizerequest.internal.methodsecurity;

import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * What an annotation of Spring's method security asks of a caller.
 *
 * @param formula its meaning under the usual set-up
 * @param doubt why it may mean something else here, as a clause
 */
public record MethodRule(Formula formula, @Nullable String doubt) {

	/**
	 * The authorities that it names, with roles in their prefixed form.
	 */
	public Set<String> authorities() {
		return this.formula.authorities().map(Formula.Holds::authority).collect(Collectors.toSet());
	}

}
