package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.enforce.MomentFixtures.AddedServlet;
import io.github.authorizerequest.internal.enforce.MomentFixtures.DefaultAdapters;
import io.github.authorizerequest.internal.enforce.MomentFixtures.OfRequest;
import io.github.authorizerequest.internal.enforce.MomentFixtures.Pages;
import io.github.authorizerequest.internal.handlers.UnannotatedFixtures;
import io.github.authorizerequest.support.App;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.Order;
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
		try (App app = App.of(UnannotatedFixtures.Forgotten.class)
			.with("spring.autoconfigure.exclude=" + WebMvcAutoConfiguration.class.getName())
			.serve()) {
			app.allows("A", "/forgotten");
		}
	}

	@Test
	void inAServletThatAnotherHidesARuleMustPassAtBothMoments() {
		try (App app = App.of(Pages.class, AddedServlet.class).serve()) {
			app.guards("/added/value?name=owen", "owen as A", "mallory as A");
			app.denies("owen as A", "/added/value?name=owen", "X-Become", "mallory as A");
			app.denies("owen as A", "/added/late?name=owen");
			app.guards("/late?name=owen", "owen as A", "mallory as A");
		}
	}

	@Test
	void resolversThatAreReplacedAfterStartUpCloseTheHandler(CapturedOutput log) {
		try (App app = App.of(Pages.class).start()) {
			RequestMappingHandlerAdapter adapter = app.bean(RequestMappingHandlerAdapter.class);
			List<HandlerMethodArgumentResolver> resolvers = new ArrayList<>(adapter.getArgumentResolvers());
			app.guards("/late?name=owen", "owen as A", "mallory as A");
			resolvers.add(0, new ModelMethodProcessor());
			adapter.setArgumentResolvers(resolvers);
			app.guards("/late?name=owen", "owen as A", "mallory as A");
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
			assertThat(app.allows("owen as A", "/late?name=mallory").body()).isEqualTo("owen");
			app.denies("mallory as A", "/late?name=mallory");
			assertThat(app.allows("owen as A", "/value?name=mallory").body()).isEqualTo("owen");
			app.denies("mallory as A", "/value?name=mallory");
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { OwnInvocation.class, OwnAdapter.class })
	void anAdapterThatCallsInItsOwnWayCannotWaitForAValue(Class<?> adapter) {
		assertThat(App.of(Pages.class, adapter).refusal()).contains("1 @AuthorizeRequest rule", "Pages#late",
				adapter.getName() + " calls the handler in its own way");
		try (App app = App.of(OfRequest.class, adapter).start()) {
			app.guards("/request?name=owen", "owen as A", "mallory as A");
		}
	}

	private static void guardsAllButTheLastMoment(App app) {
		app.guards("/role", "A", "B");
		app.guards("/value?name=owen", "owen as A", "mallory as A");
		app.denies("mallory as A", "/late?name=owen");
		app.denies("owen as A", "/late?name=owen");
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
			return "owen";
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
