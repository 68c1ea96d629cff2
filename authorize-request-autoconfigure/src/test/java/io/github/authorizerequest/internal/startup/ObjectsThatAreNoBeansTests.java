package io.github.authorizerequest.internal.startup;

import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.http.HttpServlet;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * A framework such as Vaadin has Spring create or initialize objects that are no beans.
 */
class ObjectsThatAreNoBeansTests {

	@Test
	void aRuleOnSuchAnObjectIsRefusedWhenSpringShowsIt() {
		try (App app = App.of(Factory.class).start()) {
			AutowireCapableBeanFactory beans = app.bean(Factory.class).beans;
			for (ThrowingCallable creation : List.<ThrowingCallable>of(() -> beans.createBean(View.class),
					() -> beans.createBean(View.class), () -> beans.createBean(Subview.class),
					() -> beans.initializeBean(new Job(), "job"))) {
				assertThatThrownBy(creation).hasStackTraceContaining("is neither a bean nor a controller");
			}
			assertThat(beans.createBean(Factory.class)).isNotNull();
		}
	}

	@Test
	void oneThatIsCreatedDuringStartUpStopsIt() {
		assertThat(App.of(Eager.class).refusal()).contains("View is neither a bean nor a controller");
	}

	@Test
	@SuppressWarnings("unchecked")
	void aHandlerThatABeanHoldsStopsStartUp() {
		for (Object holder : List.of(RouterFunctions.route().GET("/held", new Held()).build(),
				new ServletRegistrationBean<>(new Held(), "/held"),
				new SimpleUrlHandlerMapping(Map.of("/held", new Held()), 0))) {
			assertThat(App.of(Factory.class).withBean("holder", (Class<Object>) holder.getClass(), holder).refusal())
				.contains("Held is neither a bean nor a controller");
		}
	}

	@Test
	void aControllerThatIsCreatedSoAndMappedByHandIsGuarded() throws Exception {
		try (App app = App.of(Factory.class).start()) {
			Object plugin = app.bean(Factory.class).beans.createBean(Plugin.class);
			RequestMappingHandlerMapping mapping = app.bean(Factory.class).beans.getBean("requestMappingHandlerMapping",
					RequestMappingHandlerMapping.class);
			mapping.registerMapping(
					RequestMappingInfo.paths("/plugin").options(mapping.getBuilderConfiguration()).build(), plugin,
					Plugin.class.getDeclaredMethod("show"));
			app.guards("/plugin", "ADMIN", "USER");
		}
	}

	record Factory(AutowireCapableBeanFactory beans) {
	}

	static class Eager {

		Eager(AutowireCapableBeanFactory beans) {
			beans.createBean(View.class);
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class View {

	}

	static class Subview extends View {

	}

	static class Job {

		@AuthorizeRequest("hasRole('ADMIN')")
		void run() {
		}

	}

	static class Plugin {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/plugin")
		@ResponseBody
		String show() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class Held extends HttpServlet implements HandlerFunction<ServerResponse> {

		@Override
		public ServerResponse handle(ServerRequest request) {
			return ServerResponse.ok().build();
		}

	}

}
