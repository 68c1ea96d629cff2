package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.enforce.MomentFixtures.WithoutInterceptors;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndViewDefiningException;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.WebUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Code that runs interceptors or adapters itself may do so out of order, or only in part.
 * No waiting rule gets lost that way.
 */
class ChainRunByHandTests {

	@Test
	void aWaitingRuleOutlastsWhatAModelMethodDoesWithAChain() {
		try (App app = App.of(Pages.class).serve()) {
			for (String step : List.of("begin", "beginAndEnd", "endOwn")) {
				app.guards("/argument?name=owen&step=" + step, "owen as USER", "mallory as USER");
			}
		}
	}

	@Test
	void aHandlerThatIsCalledAgainAfterItsDenialStaysClosed() {
		try (App app = App.of(Pages.class, Retrying.class).start()) {
			app.allows("owen as USER", "/argument?name=owen");
			assertThat(app.send("mallory as USER", "/argument?name=owen").runs()).isZero();
			app.allows("owen as USER", "/value?name=owen");
			assertThat(app.send("mallory as USER", "/value?name=owen").runs()).isZero();
		}
	}

	@Test
	void aHandlerThatIsCalledAgainAfterItsDecisionFailedStaysClosed() {
		try (App app = App.of(Pages.class, RetryingWithAValue.class).start()) {
			app.allows("owen as USER", "/value?name=owen");
			Reply retried = app.send("mallory as USER", "/value");
			assertThat(retried.runs()).isZero();
			assertThat(retried.body()).isEqualTo("closed");
		}
	}

	@Test
	void aDispatchThatWasNeverEndedDoesNotAffectTheThreadsNextRequest() {
		try (App app = App.of(Pages.class, NeverEnding.class)
			.with("server.tomcat.threads.max=1", "server.tomcat.threads.min-spare=1")
			.serve()) {
			app.allows("owen as USER", "/value?name=owen&byHand");
			app.guards("/value?name=mallory", "mallory as USER", "owen as USER");
			assertThat(app.allows("mallory as USER", "/value?name=mallory").body()).isEqualTo("mallory");
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aDispatchThatEndsLeavesNothingOnItsThread(boolean intercepted) {
		try (App app = (intercepted ? App.of(Pages.class) : App.of(Pages.class, WithoutInterceptors.class)).start()) {
			app.guards("/argument?name=owen", "owen as USER", "mallory as USER");
			app.bean(RequestMappingHandlerMapping.class)
				.getHandlerMethods()
				.values()
				.stream()
				.flatMap((handler) -> Arrays.stream(handler.getMethodParameters()))
				.forEach((parameter) -> assertThat(DispatchStack.with(parameter)).isNull());
		}
	}

	@RestController
	record Pages(RequestMappingHandlerMapping mapping) {

		@ModelAttribute
		void runChain(@RequestParam(defaultValue = "") String step, HttpServletRequest request,
				HttpServletResponse response) throws Exception {
			HandlerExecutionChain chain = this.mapping.getHandler(request);
			Object other = this.mapping.getHandlerMethods()
				.values()
				.stream()
				.filter((handler) -> handler.getMethod().getName().equals("open"))
				.findFirst()
				.orElseThrow()
				.createWithResolvedBean();
			for (HandlerInterceptor interceptor : chain.getInterceptorList()) {
				if (step.startsWith("begin")) {
					interceptor.preHandle(request, response, other);
				}
				if (step.equals("beginAndEnd") || step.equals("endOwn")) {
					interceptor.afterCompletion(request, response, step.equals("endOwn") ? chain.getHandler() : other,
							null);
				}
			}
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		void open() {
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/argument")
		String argument(String name) {
			return Handlers.ran(name);
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/value")
		String value(@RequestParam String name) {
			return Handlers.ran(name);
		}

	}

	record Retrying(
			ObjectProvider<RequestMappingHandlerAdapter> adapter) implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			try {
				this.adapter.getObject().handle(request, response, handler);
			}
			catch (ModelAndViewDefiningException ex) {
				assertThatExceptionOfType(AccessDeniedException.class)
					.isThrownBy(() -> this.adapter.getObject().handle(request, response, handler));
			}
			return false;
		}

	}

	record RetryingWithAValue(
			ObjectProvider<RequestMappingHandlerAdapter> adapter) implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			try {
				this.adapter.getObject().handle(request, response, handler);
			}
			catch (MissingServletRequestParameterException ex) {
				WebUtils.getNativeRequest(request, MockHttpServletRequest.class).setParameter("name", "owen");
				assertThatExceptionOfType(AccessDeniedException.class)
					.isThrownBy(() -> this.adapter.getObject().handle(request, response, handler));
				response.getWriter().write("closed");
			}
			return false;
		}

	}

	static class NeverEnding extends OncePerRequestFilter {

		private final ApplicationContext context;

		NeverEnding(ApplicationContext context) {
			this.context = context;
		}

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain filters)
				throws ServletException, IOException {
			if (request.getParameter("byHand") == null) {
				filters.doFilter(request, response);
				return;
			}
			try {
				ServletRequestPathUtils.parseAndCache(request);
				HandlerExecutionChain chain = this.context.getBean(RequestMappingHandlerMapping.class)
					.getHandler(request);
				for (HandlerInterceptor interceptor : chain.getInterceptorList()) {
					interceptor.preHandle(request, response, chain.getHandler());
				}
				this.context.getBean("authorizeRequestHandlerAdapter", HandlerAdapter.class)
					.handle(request, response, chain.getHandler());
			}
			catch (Exception ex) {
				throw new ServletException(ex);
			}
		}

	}

}
