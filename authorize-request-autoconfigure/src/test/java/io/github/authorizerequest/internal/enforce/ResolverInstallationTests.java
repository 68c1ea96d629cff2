package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.List;

import io.github.authorizerequest.internal.enforce.OwnPartFixtures.CallingInterceptor;
import io.github.authorizerequest.internal.enforce.OwnPartFixtures.Orders;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.SecondServlet;
import org.junit.jupiter.api.Test;

import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.mvc.method.annotation.PathVariableMethodArgumentResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Where an interceptor calls Spring's adapter itself, only our argument resolver stands
 * before the handler. It must come first in each of the application's adapters.
 */
class ResolverInstallationTests {

	@Test
	void theAdapterOfASecondServletHasIt() {
		try (App app = SecondServlet.addTo(App.of(), Orders.class, CallingInterceptor.class).serve()) {
			app.guards("/second/ours/owen", "owen as USER", "mallory as USER");
		}
	}

	@Test
	void anAdapterOfAParentContextHasIt() {
		GenericApplicationContext parent = new GenericApplicationContext();
		parent.registerBean("parentAdapter", RequestMappingHandlerAdapter.class,
				(definition) -> definition.setPrimary(true));
		parent.refresh();
		try (parent;
				App app = App.of(Orders.class, CallingInterceptor.class)
					.withInitializer((context) -> context.setParent(parent))
					.serve()) {
			app.guards("/ours/owen", "owen as USER", "mallory as USER");
		}
	}

	@Test
	void itComesBeforeAResolverThatARunnerPutFirst() {
		try (App app = App.of(Orders.class, CallingInterceptor.class, Reordering.class).serve()) {
			app.guards("/ours/owen", "owen as USER", "mallory as USER");
		}
	}

	record Reordering(RequestMappingHandlerAdapter adapter) implements ApplicationRunner {

		@Override
		public void run(ApplicationArguments arguments) {
			List<HandlerMethodArgumentResolver> resolvers = new ArrayList<>(this.adapter.getArgumentResolvers());
			resolvers.add(0, new PathVariableMethodArgumentResolver());
			this.adapter.setArgumentResolvers(resolvers);
		}

	}

}
