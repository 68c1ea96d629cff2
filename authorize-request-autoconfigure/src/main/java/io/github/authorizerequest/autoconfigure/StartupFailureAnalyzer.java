package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.language.StartupFailure;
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
		return (cause instanceof StartupFailure ours) ? new FailureAnalysis(ours.getMessage(), ours.action(), ours)
				: null;
	}

}
