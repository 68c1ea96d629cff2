package io.github.authorizerequest.internal.startup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.core.io.Resource;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;

/**
 * Finds the objects that a bean hands requests to, and that need not be beans themselves.
 */
final class HeldHandlers {

	private HeldHandlers() {
	}

	static List<Object> of(Object bean) {
		List<@Nullable Object> held = new ArrayList<>();
		if (bean instanceof ServletRegistrationBean<?> registration) {
			held.add(registration.getServlet());
		}
		else if (bean instanceof FilterRegistrationBean<?> registration) {
			held.add(registration.getFilter());
		}
		else if (bean instanceof AbstractUrlHandlerMapping mapping) {
			held.addAll(mapping.getHandlerMap().values());
			held.add(mapping.getRootHandler());
			held.add(mapping.getDefaultHandler());
		}
		else if (bean instanceof RouterFunction<?> router) {
			router.accept(new Functions(held));
		}
		return held.stream().filter(Objects::nonNull).toList();
	}

	private record Functions(List<@Nullable Object> found) implements RouterFunctions.Visitor {

		@Override
		public void route(RequestPredicate predicate, HandlerFunction<?> function) {
			this.found.add(function);
		}

		@Override
		public void startNested(RequestPredicate predicate) {
		}

		@Override
		public void endNested(RequestPredicate predicate) {
		}

		@Override
		public void resources(Function<ServerRequest, Optional<Resource>> lookup) {
		}

		@Override
		public void attributes(Map<String, Object> attributes) {
		}

		@Override
		public void unknown(RouterFunction<?> router) {
		}

	}

}
