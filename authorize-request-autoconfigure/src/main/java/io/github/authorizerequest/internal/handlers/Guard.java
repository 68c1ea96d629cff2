package io.github.authorizerequest.internal.handlers;

import java.util.Map;
import java.util.function.BooleanSupplier;

import io.github.authorizerequest.internal.rule.LeadingParts;
import io.github.authorizerequest.internal.rule.Rule;
import org.jspecify.annotations.Nullable;

/**
 * What guards one handler: its rule, or the reason why it is closed.
 *
 * @param name the controller and method, as {@code OrderController#show}
 * @param rule the rule, if the handler has one
 * @param declaredAt where the rule stands
 * @param exemption tells whether the handler is excused from needing a rule, which
 * start-up seldom has to know
 * @param closed why each request is denied without a vote, if it is
 * @param variables the names that the rule uses
 * @param alwaysAlone whether the rule is made only of those that always hold
 * @param provisional whether only a request can tell the controller's class, so that all
 * the rest is true of its declared or present class alone
 * @param awaitedParameter the index of the last parameter that the rule names, if it
 * names one that only MVC can resolve
 * @param leadingParts what of such a rule can be decided without waiting
 */
public record Guard(String name, @Nullable Rule rule, @Nullable String declaredAt, BooleanSupplier exemption,
		@Nullable String closed, Map<String, HandlerVariable> variables, boolean alwaysAlone, boolean provisional,
		int awaitedParameter, @Nullable LeadingParts leadingParts) {

	/** What {@link #awaitedParameter} gives for a rule that waits for none. */
	public static final int NO_PARAMETER = -1;

	/** Stands for a handler that is no controller method, and so has no rule. */
	public static final Guard NO_METHOD = new Guard("a handler that is no controller method", null, null, () -> true,
			null, Map.of(), false);

	Guard(String name, @Nullable Rule rule, @Nullable String declaredAt, BooleanSupplier exemption,
			@Nullable String closed, Map<String, HandlerVariable> variables, boolean alwaysAlone) {
		this(name, rule, declaredAt, exemption, closed, variables, alwaysAlone, false, awaitedParameter(variables),
				leadingParts(rule, variables));
	}

	Guard asProvisional() {
		return new Guard(this.name, this.rule, this.declaredAt, this.exemption, this.closed, this.variables,
				this.alwaysAlone, true, this.awaitedParameter, this.leadingParts);
	}

	/**
	 * Whether any request to the handler could be denied.
	 */
	public boolean mayDeny() {
		return this.rule != null || this.closed != null || this.provisional;
	}

	private static int awaitedParameter(Map<String, HandlerVariable> variables) {
		int last = NO_PARAMETER;
		boolean waits = false;
		for (HandlerVariable variable : variables.values()) {
			last = Math.max(last, variable.index());
			waits |= variable.isAwaited();
		}
		return waits ? last : NO_PARAMETER;
	}

	private static @Nullable LeadingParts leadingParts(@Nullable Rule rule, Map<String, HandlerVariable> variables) {
		return (rule != null && awaitedParameter(variables) != NO_PARAMETER)
				? LeadingParts.of(rule, (name) -> variables.containsKey(name) && variables.get(name).isAwaited())
				: null;
	}

	public boolean exempt() {
		return this.exemption.getAsBoolean();
	}

}
