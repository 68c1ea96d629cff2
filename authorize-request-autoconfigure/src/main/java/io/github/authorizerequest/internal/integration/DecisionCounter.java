package io.github.authorizerequest.internal.integration;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.enforce.DecisionListener;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;

/**
 * Counts decisions by handler and outcome. No tag comes from the request.
 */
public final class DecisionCounter implements DecisionListener {

	private final Supplier<Optional<MeterRegistry>> registry;

	private final Map<String, Counter> granted = new ConcurrentHashMap<>();

	private final Map<String, Counter> denied = new ConcurrentHashMap<>();

	public DecisionCounter(ObjectProvider<MeterRegistry> registries) {
		// Looking the registry up now would create it, and its binders' beans, before
		// their turn.
		this.registry = SingletonSupplier.of(() -> Optional.ofNullable(registries.getIfUnique()));
	}

	@Override
	public void decided(String handler, Authentication caller, HttpServletRequest request, AuthorizationResult result) {
		MeterRegistry registry = this.registry.get().orElse(null);
		if (registry == null) {
			return;
		}
		Map<String, Counter> counters = result.isGranted() ? this.granted : this.denied;
		Counter counter = counters.get(handler);
		if (counter == null) {
			counter = Counter.builder("authorize.request.decisions")
				.description("Decisions on @AuthorizeRequest rules")
				.tags("handler", handler, "outcome", result.isGranted() ? "granted" : "denied")
				.register(registry);
			counters.put(handler, counter);
		}
		counter.increment();
	}

}
