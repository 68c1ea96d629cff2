package io.github.authorizerequest.internal.mvc;

import java.util.Map;

import io.github.authorizerequest.internal.expression.Rule;
import org.jspecify.annotations.Nullable;

/**
 * One row of the table: what stands before one handler.
 *
 * @param name the controller and method, as {@code OrderController#show}
 * @param rule the rule, if the handler has one
 * @param declaredAt where the rule stands
 * @param exempt whether the handler is excused from needing a rule
 * @param closed why each request is denied without a vote, if it is
 * @param variables the names that the rule uses, each with its parameter's index
 */
public record Guard(String name, @Nullable Rule rule, @Nullable String declaredAt, boolean exempt,
		@Nullable String closed, Map<String, Integer> variables) {

	boolean lacksRule() {
		return this.rule == null && !this.exempt;
	}

}
