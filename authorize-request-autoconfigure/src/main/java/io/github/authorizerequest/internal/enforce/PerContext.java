package io.github.authorizerequest.internal.enforce;

import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.servlet.Dispatchers;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationContext;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.function.SingletonSupplier;

/**
 * Something that is made once for each servlet's context, on first use.
 *
 * @param <T> what is made
 */
final class PerContext<T> {

	private final ApplicationContext root;

	private final Function<ApplicationContext, T> factory;

	private final Supplier<T> ofRoot;

	private final Map<ApplicationContext, T> ofOthers = new ConcurrentReferenceHashMap<>();

	PerContext(ApplicationContext root, Function<ApplicationContext, T> factory) {
		this.root = root;
		this.factory = factory;
		this.ofRoot = SingletonSupplier.of(() -> factory.apply(root));
	}

	T of(HttpServletRequest request) {
		ApplicationContext context = Dispatchers.context(request, this.root);
		return (context == this.root) ? this.ofRoot.get() : this.ofOthers.computeIfAbsent(context, this.factory);
	}

	void forget(ApplicationContext context) {
		this.ofOthers.remove(context);
	}

}
