package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.voting.UnfitManagerException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.NestedExceptionUtils;

/**
 * Shows our start-up errors without a stack trace.
 */
final class StartupFailureAnalyzer implements FailureAnalyzer {

	@Override
	public @Nullable FailureAnalysis analyze(Throwable failure) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		if (cause instanceof InvalidRulesException rules) {
			return new FailureAnalysis(cause.getMessage(), rules.action(), cause);
		}
		if (cause instanceof PropertiesCheck.UnknownPropertyException) {
			return new FailureAnalysis(cause.getMessage(), "Correct the key, or remove it.", cause);
		}
		if (cause instanceof UnfitManagerException) {
			return new FailureAnalysis(cause.getMessage(), "Give rules a manager that asks their voter.", cause);
		}
		if (cause instanceof BootVersionCheck.UnsupportedBootException) {
			return new FailureAnalysis(cause.getMessage(),
					"Upgrade Spring Boot, or remove the starter and guard handlers with @PreAuthorize.", cause);
		}
		return null;
	}

}
