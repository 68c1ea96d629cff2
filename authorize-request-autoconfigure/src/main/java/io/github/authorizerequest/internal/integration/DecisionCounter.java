package io.github.authorizerequest.internal.integration;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.enforce.DecisionListener;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;

/**
 * Counts decisions by handler and outcome. No tag comes from the request.
 */
public final class DecisionCounter implements DecisionListener {

	private final MeterRegistry registry;

	private final Map<String, Counter> granted = new ConcurrentHashMap<>();

	private final Map<String, Counter> denied = new ConcurrentHashMap<>();

	public DecisionCounter(MeterRegistry registry) {
		this.registry = registry;
	}

	@Override
	public void decided(String handler, Authentication caller, HttpServletRequest request, AuthorizationResult result) {
		Map<String, Counter> counters = result.isGranted() ? this.granted : this.denied;
		Counter counter = counters.get(handler);
		if (counter == null) {
			counter = Counter.builder("authorize.request.decisions")
				.description("Decisions on @AuthorizeRequest rules")
				.tags("handler", handler, "outcome", result.isGranted() ? "granted" : "denied")
				.register(this.registry);
			counters.put(handler, counter);
		}
		counter.increment();
	}

}
