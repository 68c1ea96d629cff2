package io.github.authorizerequest.internal.enforce;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.HotSwappableTargetSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ModelMethodProcessor;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A decision that waits for an argument is made, or the handler stays closed, whatever
 * happens between the second moment and the third.
 */
@ExtendWith(OutputCaptureExtension.class)
class AwaitedArgumentTests {

	@Test
	void anAdapterThatTakesOverAfterStartUpClosesTheHandler() {
		try (App app = App.of(MomentFixtures.Pages.class, LateAdapter.class).start()) {
			app.guards("/late?name=owen", "owen as A", "mallory as A");
			app.bean(LateAdapter.class).active = true;
			app.denies("mallory as A", "/late?name=owen");
		}
	}

	@Test
	void aParameterThatWasDeclinedBeforeItsRuleWasKnownClosesTheHandler() throws Exception {
		try (App app = App.of().start()) {
			RequestMappingHandlerMapping mapping = app.bean(RequestMappingHandlerMapping.class);
			RequestMappingInfo route = RequestMappingInfo.paths("/late")
				.options(mapping.getBuilderConfiguration())
				.build();
			mapping.registerMapping(route, new MomentFixtures.Pages(),
					MomentFixtures.Pages.class.getDeclaredMethod("late", String.class));
			HandlerMethodArgumentResolver ours = app.bean(RequestMappingHandlerAdapter.class)
				.getArgumentResolvers()
				.get(0);
			MethodParameter name = mapping.getHandlerMethods().get(route).getMethodParameters()[0];
			assertThat(ours.supportsParameter(name)).isFalse();
			app.denies("mallory as A", "/late?name=owen");
			assertThat(ours.supportsParameter(name)).as("once the rule is known").isFalse();
			app.denies("owen as A", "/late?name=owen");
		}
	}

	@Test
	void aListWithoutAResolverForTheParameterClosesTheHandler() {
		try (App app = App.of(MomentFixtures.Pages.class).start()) {
			app.bean(RequestMappingHandlerAdapter.class).setArgumentResolvers(List.of(new ModelMethodProcessor()));
			app.denies("mallory as A", "/late?name=owen");
		}
	}

	@Test
	void itOutlastsAnIncludeByAModelMethod() {
		try (App app = App.of(Scoped.class, Fragments.class).serve()) {
			assertThat(app.allows("owen as A", "/outer?name=owen").body()).isEqualTo("owen");
			assertThat(app.send("mallory as A", "/outer?name=owen").runs()).isZero();
		}
	}

	@Test
	void aHandlerWhoseRuleNamesAValueShowsItsView() {
		try (App app = App.of(MomentFixtures.Pages.class, Fragments.class).serve()) {
			assertThat(app.allows("owen as A", "/view?name=owen").body()).isEqualTo("owen");
			app.denies("mallory as A", "/view?name=owen");
		}
	}

	@Test
	void anOuterGrantDoesNotServeAHandlerThatAnInterceptorCalls() {
		try (App app = App.of(MomentFixtures.Pages.class, Fragments.class, Calling.class).serve()) {
			assertThat(app.allows("owen as A", "/including?name=owen").body()).isEqualTo("owen");
			assertThat(app.send("mallory as A", "/including?name=owen").runs()).isZero();
		}
	}

	@Test
	void onlyAnInterceptorThatGoesRoundAnOpenDecisionIsWarnedOf(CapturedOutput log) {
		// No server: its answer can arrive before the dispatch ends and warns.
		try (App app = App.of(MomentFixtures.Pages.class, MomentFixtures.OfRequest.class, Calling.class).start()) {
			app.guards("/role", "A", "B");
			app.guards("/late?name=owen", "owen as A", "mallory as A");
			assertThat(log).doesNotContain("An interceptor answered");
			app.allows("owen as A", "/request?name=owen");
			assertThat(log).contains("An interceptor answered a request for OfRequest#request");
		}
	}

	@Test
	void nothingWaitsWhereAHandlerRunsAChainAndSpringsAdapterItself() {
		try (App app = App.of(MomentFixtures.OfRequest.class, Batch.class).serve()) {
			app.allows("owen as A", "/batch?name=owen");
			assertThat(app.send("mallory as A", "/batch?name=owen").runs()).isZero();
		}
	}

	@Test
	void anEarlyGrantDoesNotServeTheObjectThatAnInterceptorSwapsIn() {
		try (App app = App.of(MomentFixtures.AddedServlet.class, Swapping.class).serve()) {
			assertThat(app.allows("USER", "/added/swapped").body()).isEqualTo("ok");
			app.bean(Swapping.class).source.swap(new Open());
			assertThat(app.allows("ADMIN", "/added/swapped?swap").body()).isEqualTo("ok");
			app.bean(Swapping.class).source.swap(new Open());
			app.denies("USER", "/added/swapped?swap");
		}
	}

	@Test
	void anAbandonedDecisionLeavesItsArgumentToTheRuleOfTheSwappedInObject() {
		try (App app = App.of(MomentFixtures.AddedServlet.class, Swapping.class).serve()) {
			app.guards("/added/named?name=owen", "owen as USER", "mallory as USER");
			app.denies("owen as USER", "/added/named?name=owen&swap");
			app.bean(Swapping.class).source.swap(new Open());
			assertThat(app.allows("owen as ADMIN", "/added/named?name=owen&swap").body()).isEqualTo("owen");
		}
	}

	@Test
	void aDenialAfterTheResponseIsCommittedStillKeepsTheHandlerClosed() {
		try (App app = App.of(MomentFixtures.Pages.class, Flushing.class).start()) {
			for (String path : List.of("/value?name=owen", "/late?name=owen")) {
				app.allows("owen as A", path);
				assertThat(app.stops(200, "mallory as A", path).body()).isEmpty();
			}
		}
	}

	@Test
	void aScopedControllerDoesNotWaitForAnAdapterThatIsNeverAsked() {
		try (App app = App.of(MomentFixtures.DefaultAdapters.class, Swapping.class).serve()) {
			app.bean(Swapping.class).source.swap(new Closed());
			app.guards("/swapped", "ADMIN", "USER");
		}
	}

	@RestController
	record Batch(RequestMappingHandlerMapping mapping, RequestMappingHandlerAdapter adapter) {

		@GetMapping("/batch")
		void batch(HttpServletRequest request, HttpServletResponse response) throws Exception {
			HttpServletRequest part = OwnPartFixtures.at(request, "/request");
			ServletRequestPathUtils.parseAndCache(part);
			HandlerExecutionChain chain = this.mapping.getHandler(part);
			for (HandlerInterceptor each : chain.getInterceptorList()) {
				each.preHandle(part, response, chain.getHandler());
			}
			this.adapter.handle(part, response, chain.getHandler());
		}

	}

	@RestController
	@AuthorizeRequest("permitAll")
	static class Open {

		@GetMapping("/swapped")
		public ModelAndView page() {
			return new ModelAndView((model, request, response) -> response.getWriter().write(Handlers.ran()));
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/named")
		public ModelAndView named(@RequestParam String name) {
			return new ModelAndView((model, request, response) -> response.getWriter().write(Handlers.ran(name)));
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class Closed extends Open {

		@Override
		@AuthorizeRequest("hasRole('ADMIN')")
		public ModelAndView named(String name) {
			return super.named(name);
		}

	}

	static class Flushing implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			response.flushBuffer();
			return true;
		}

	}

	static class Swapping implements WebMvcConfigurer, HandlerInterceptor {

		final HotSwappableTargetSource source = new HotSwappableTargetSource(new Open());

		@Bean
		Open swapped() {
			return (Open) ProxyFactory.getProxy(this.source);
		}

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			if (request.getParameter("swap") != null) {
				this.source.swap(new Closed());
			}
			return true;
		}

	}

	@Order(0)
	static class LateAdapter implements HandlerAdapter {

		volatile boolean active;

		@Override
		public boolean supports(Object handler) {
			return this.active && handler instanceof HandlerMethod;
		}

		@Override
		public ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			((MomentFixtures.Pages) ((HandlerMethod) handler).getBean()).late(request.getParameter("name"));
			return null;
		}

	}

	static class Scoped {

		@Bean
		@RequestScope
		Outer outer() {
			return new Outer();
		}

	}

	@RestController
	static class Outer {

		@ModelAttribute
		public void header(HttpServletRequest request, HttpServletResponse response) throws Exception {
			request.getRequestDispatcher("/fragment").include(request, response);
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/outer")
		public String outer(String name) {
			return Handlers.ran(name);
		}

	}

	@RestController
	static class Fragments {

		@AuthorizeRequest("#name != null")
		@GetMapping("/fragment")
		ModelAndView fragment(String name) {
			return new ModelAndView((model, request, response) -> model.size());
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/view")
		ModelAndView view(@RequestParam String name) {
			return new ModelAndView((model, request, response) -> response.getWriter().write(Handlers.ran(name)));
		}

		@AuthorizeRequest("#name != null")
		@GetMapping("/including")
		void including(String name, HttpServletRequest request, HttpServletResponse response) throws Exception {
			request.getRequestDispatcher("/late").include(request, response);
		}

	}

	record Calling(ObjectProvider<RequestMappingHandlerAdapter> adapter) implements WebMvcConfigurer {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(new OwnPartFixtures.CallingInterceptor(this.adapter))
				.addPathPatterns("/late", "/role", "/request");
		}

	}

}
