package io.github.authorizerequest.internal.snapshot;

import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * A row of the access map, without the names that a refactoring changes.
 *
 * @param name the verb, path and conditions
 * @param kind what serves the route, or {@code null} for a controller
 * @param rule the text of the handler's rule
 * @param methodSecurity the text of the method security on the handler
 * @param urlRule the text of the URL rules, where the cells cannot tell
 * @param cells the answers by caller
 */
public record MappedRoute(String name, @Nullable String kind, @Nullable String rule, @Nullable String methodSecurity,
		@Nullable String urlRule, Map<String, Cell> cells) {

	Cell cell(String caller) {
		Cell cell = this.cells.get(caller);
		Assert.state(cell != null, () -> "The map has no answer for " + caller + " on " + this.name);
		return cell;
	}

	/**
	 * What each layer answers one caller.
	 *
	 * @param urlRules the answer of the URL rules
	 * @param handlerRule the answer of the handler's rule
	 * @param methodSecurity the answer of method security
	 */
	public record Cell(Verdict urlRules, Verdict handlerRule, Verdict methodSecurity) {

		Verdict verdict() {
			return this.urlRules.and(handler());
		}

		Verdict handler() {
			return this.handlerRule.and(this.methodSecurity);
		}

	}

}
