package io.github.authorizerequest.internal.startup;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.authorizerequest.internal.handlers.Handler;

/**
 * Names handlers in a list. A controller has its simple name, unless another has that
 * too.
 */
final class HandlerNames {

	private final Map<String, Set<Class<?>>> bySimpleName = new HashMap<>();

	/**
	 * Adds handlers that a reader could mistake for each other.
	 */
	void add(List<Handler> handlers) {
		for (Handler handler : handlers) {
			this.bySimpleName.computeIfAbsent(handler.controller().getSimpleName(), (name) -> new HashSet<>())
				.add(handler.controller());
		}
	}

	/**
	 * What to put before a handler's description: its controller's package and outer
	 * classes, or nothing.
	 */
	String qualifier(Handler handler) {
		Class<?> type = handler.controller();
		return (type.isAnonymousClass() || this.bySimpleName.getOrDefault(type.getSimpleName(), Set.of()).size() < 2)
				? "" : type.getName().substring(0, type.getName().length() - type.getSimpleName().length());
	}

}
