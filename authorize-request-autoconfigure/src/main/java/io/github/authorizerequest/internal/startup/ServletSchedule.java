package io.github.authorizerequest.internal.startup;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;

import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;

/**
 * Chooses when servlets with a context of their own are started and checked. Without us
 * they would wait for a request, so their beans may need what runners and listeners load,
 * and a context that has failed may not be refreshable again. So it is the last step of
 * start-up, unless someone asks about their handlers sooner.
 */
final class ServletSchedule implements ApplicationListener<AvailabilityChangeEvent<?>>, Ordered {

	private final ConfigurableApplicationContext root;

	private final Runnable start;

	private final AtomicBoolean begun = new AtomicBoolean();

	private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();

	ServletSchedule(ConfigurableApplicationContext root, Runnable start) {
		this.root = root;
		this.start = start;
	}

	/**
	 * Only a {@code SpringApplication} has runners, and tells when it is ready.
	 */
	void startLast() {
		if (this.root.getBeanFactory().containsSingleton("springApplicationArguments")) {
			this.root.addApplicationListener(this);
		}
		else {
			startNow();
		}
	}

	/**
	 * Waits for no other thread, which may be waiting for a servlet that this one is
	 * starting.
	 */
	void startNow() {
		if (this.begun.compareAndSet(false, true)) {
			try {
				this.start.run();
				this.outcome.complete(true);
			}
			catch (RuntimeException | Error ex) {
				this.outcome.completeExceptionally(ex);
				throw ex;
			}
		}
	}

	@Override
	public void onApplicationEvent(AvailabilityChangeEvent<?> event) {
		if (event.getSource() == this.root && event.getState() == ReadinessState.ACCEPTING_TRAFFIC
				&& this.root.isActive()) {
			startNow();
			try {
				// Whoever asked sooner may have swallowed a refusal.
				this.outcome.join();
			}
			catch (CompletionException ex) {
				throw (ex.getCause() instanceof RuntimeException refusal) ? refusal : ex;
			}
		}
	}

	// A refusal on another thread would stop nothing.
	@Override
	public boolean supportsAsyncExecution() {
		return false;
	}

	// Before anything reports the application as ready.
	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

}
