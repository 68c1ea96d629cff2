package io.github.authorizerequest.internal.handlers;

import java.util.Map;

import io.github.authorizerequest.internal.rule.Rule;
import org.jspecify.annotations.Nullable;

/**
 * One row of the table: what stands before one handler.
 *
 * @param name the controller and method, as {@code OrderController#show}
 * @param rule the rule, if the handler has one
 * @param declaredAt where the rule stands
 * @param exempt whether the handler is excused from needing a rule
 * @param closed why each request is denied without a vote, if it is
 * @param variables the names that the rule uses
 * @param provisional whether only a request can tell the controller's class, so that all
 * the rest is true of its declared or present class alone
 */
public record Guard(String name, @Nullable Rule rule, @Nullable String declaredAt, boolean exempt,
		@Nullable String closed, Map<String, HandlerVariable> variables, boolean provisional) {

	Guard(String name, @Nullable Rule rule, @Nullable String declaredAt, boolean exempt, @Nullable String closed,
			Map<String, HandlerVariable> variables) {
		this(name, rule, declaredAt, exempt, closed, variables, false);
	}

	Guard asProvisional() {
		return new Guard(this.name, this.rule, this.declaredAt, this.exempt, this.closed, this.variables, true);
	}

	boolean lacksRule() {
		return this.rule == null && !this.exempt;
	}

}
