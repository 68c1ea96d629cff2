package io.github.authorizerequest.internal.integration;

import java.util.Objects;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.rule.Rule;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import org.springdoc.core.customizers.GlobalOperationCustomizer;

import org.springframework.web.method.HandlerMethod;

/**
 * Tells springdoc how a guarded operation can be refused.
 */
public final class OpenApiRules implements GlobalOperationCustomizer {

	private final RuleTable table;

	private final boolean enforcing;

	private final boolean includeRules;

	public OpenApiRules(RuleTable table, boolean enforcing, boolean includeRules) {
		this.table = table;
		this.enforcing = enforcing;
		this.includeRules = includeRules;
	}

	@Override
	public Operation customize(Operation operation, HandlerMethod handler) {
		if (!this.enforcing) {
			return operation;
		}
		Guard guard = this.table.guardWithoutCreatingBean(handler);
		Rule rule = guard.rule();
		if (guard.closed() != null || (rule != null && !rule.permitsAll())) {
			ApiResponses responses = Objects.requireNonNullElseGet(operation.getResponses(), ApiResponses::new);
			responses.putIfAbsent("401", new ApiResponse().description("Unauthorized"));
			responses.putIfAbsent("403", new ApiResponse().description("Forbidden"));
			operation.setResponses(responses);
		}
		if (rule != null && this.includeRules) {
			operation.addExtension("x-authorize-request", rule.text());
		}
		return operation;
	}

}
