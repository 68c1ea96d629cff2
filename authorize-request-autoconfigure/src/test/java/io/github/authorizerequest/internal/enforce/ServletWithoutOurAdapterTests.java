package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.handlers.UnannotatedTests;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ModelMethodProcessor;
import org.springframework.web.method.annotation.RequestParamMethodArgumentResolver;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A decision that is put off and never made would be an open handler.
 */
@ExtendWith(OutputCaptureExtension.class)
class ServletWithoutOurAdapterTests {

	@ParameterizedTest
	@ValueSource(classes = { DefaultAdapters.class, NamedAdapter.class, OwnServlet.class })
	void aServletThatDoesNotAskOurAdapterIsDecidedAtOnce(Class<?> servlet, CapturedOutput log) {
		try (App app = App.of(Pages.class, servlet).serve()) {
			guardsAllButTheLastMoment(app);
			assertThat(log).contains("The rule of Pages#value is decided before the application's interceptors")
				.contains("Pages#late is closed: its rule needs an argument");
		}
	}

	@Test
	void anApplicationWithoutAdapterBeansKeepsTheServletsOwn() {
		try (App app = App.of(UnannotatedTests.Forgotten.class)
			.with("spring.autoconfigure.exclude=" + WebMvcAutoConfiguration.class.getName())
			.serve()) {
			app.allows("A", "/forgotten");
		}
	}

	@Test
	void inAServletThatAnotherHidesARuleMustPassAtBothMoments() {
		try (App app = App.of(Pages.class, AddedServlet.class).serve()) {
			app.guards("/added/value?name=al", "al=A", "mo=A");
			app.denies("al=A", "/added/value?name=al", "X-Become", "mo=A");
			app.denies("al=A", "/added/late?name=al");
			app.guards("/late?name=al", "al=A", "mo=A");
		}
	}

	@Test
	void resolversThatAreReplacedAfterStartUpCloseTheHandler(CapturedOutput log) {
		try (App app = App.of(Pages.class).start()) {
			RequestMappingHandlerAdapter adapter = app.bean(RequestMappingHandlerAdapter.class);
			List<HandlerMethodArgumentResolver> resolvers = new ArrayList<>(adapter.getArgumentResolvers());
			app.guards("/late?name=al", "al=A", "mo=A");
			resolvers.add(0, new ModelMethodProcessor());
			adapter.setArgumentResolvers(resolvers);
			app.guards("/late?name=al", "al=A", "mo=A");
			resolvers.add(0, new RequestParamMethodArgumentResolver(true));
			adapter.setArgumentResolvers(resolvers);
			guardsAllButTheLastMoment(app);
			adapter.setArgumentResolvers(resolvers.subList(3, resolvers.size()));
			guardsAllButTheLastMoment(app);
			assertThat(log).containsOnlyOnce("keep that resolver first in its list");
		}
	}

	@Test
	void aResolverThatTheApplicationPutsFirstAtStartUpStillMakesTheValue() {
		try (App app = App.of(Pages.class, FirstResolver.class).start()) {
			assertThat(app.allows("al=A", "/late?name=mo").body()).isEqualTo("al");
			app.denies("mo=A", "/late?name=mo");
			assertThat(app.allows("al=A", "/value?name=mo").body()).isEqualTo("al");
			app.denies("mo=A", "/value?name=mo");
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { OwnInvocation.class, OwnAdapter.class })
	void anAdapterThatCallsInItsOwnWayCannotWaitForAValue(Class<?> adapter) {
		assertThat(App.of(Pages.class, adapter).refusal()).contains("1 @AuthorizeRequest rule", "Pages#late",
				adapter.getName() + " calls the handler in its own way");
		try (App app = App.of(OfRequest.class, adapter).start()) {
			app.guards("/request?name=al", "al=A", "mo=A");
		}
	}

	private static void guardsAllButTheLastMoment(App app) {
		app.guards("/role", "A", "B");
		app.guards("/value?name=al", "al=A", "mo=A");
		app.denies("mo=A", "/late?name=al");
		app.denies("al=A", "/late?name=al");
	}

	@RestController
	static class OfRequest {

		@AuthorizeRequest("request.getParameter('name') == authentication.name")
		@GetMapping("/request")
		public String request() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Early {

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/role")
		String role() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/value")
		String value(@RequestParam String name) {
			return Handlers.ran(name);
		}

	}

	@RestController
	static class Pages extends Early {

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/late")
		String late(String name) {
			return Handlers.ran(name);
		}

	}

	static class DefaultAdapters {

		@Bean
		DispatcherServlet dispatcherServlet() {
			DispatcherServlet servlet = new DispatcherServlet();
			servlet.setDetectAllHandlerAdapters(false);
			return servlet;
		}

	}

	static class NamedAdapter extends DefaultAdapters {

		@Bean
		RequestMappingHandlerAdapter handlerAdapter() {
			return new RequestMappingHandlerAdapter();
		}

	}

	static class OwnServlet {

		@Bean
		DispatcherServlet dispatcherServlet(ApplicationContext context) {
			RequestMappingHandlerAdapter adapter = new RequestMappingHandlerAdapter();
			adapter.setApplicationContext(context);
			adapter.afterPropertiesSet();
			return new DispatcherServlet() {
				@Override
				protected HandlerAdapter getHandlerAdapter(Object handler) {
					return adapter;
				}
			};
		}

	}

	@Import(MomentsTests.Interceptors.class)
	static class AddedServlet {

		@Bean
		ServletContextInitializer added(WebApplicationContext context) {
			DispatcherServlet hidden = new DispatcherServlet(context);
			return (server) -> server.addServlet("added", new GenericServlet() {
				@Override
				public void init(ServletConfig config) throws ServletException {
					hidden.init(config);
				}

				@Override
				public void service(ServletRequest request, ServletResponse response)
						throws ServletException, IOException {
					hidden.service(request, response);
				}
			}).addMapping("/added/*");
		}

	}

	static class FirstResolver extends RequestParamMethodArgumentResolver {

		FirstResolver() {
			super(true);
		}

		@EventListener
		void install(ContextRefreshedEvent event) {
			RequestMappingHandlerAdapter adapter = event.getApplicationContext()
				.getBean(RequestMappingHandlerAdapter.class);
			adapter
				.setArgumentResolvers(Stream.concat(Stream.of(this), adapter.getArgumentResolvers().stream()).toList());
		}

		@Override
		protected Object resolveName(String name, MethodParameter parameter, NativeWebRequest request) {
			return "al";
		}

	}

	static class OwnInvocation extends RequestMappingHandlerAdapter {

		OwnInvocation() {
			setOrder(0);
		}

		@Override
		protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod handler) {
			return new ServletInvocableHandlerMethod(handler);
		}

	}

	@Order(0)
	static class OwnAdapter implements HandlerAdapter {

		@Override
		public boolean supports(Object handler) {
			return handler instanceof HandlerMethod;
		}

		@Override
		public ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			((HandlerMethod) handler).getMethod().invoke(((HandlerMethod) handler).getBean());
			return null;
		}

	}

}
