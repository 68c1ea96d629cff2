package io.github.authorizerequest.benchmarks;

import java.util.Objects;
import java.util.stream.Stream;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.MappingMatch;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.Order;
import org.springframework.mock.web.MockHttpServletMapping;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.util.Assert;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * A request for which MVC has chosen the handler, and each step of the library's that the
 * servlet then takes.
 */
record Check(HandlerInterceptor interceptor, HandlerAdapter ours, HandlerAdapter springs, MockHttpServletRequest sent,
		HttpServletRequest request, MockHttpServletResponse response, Object handler) {

	static Check of(ApplicationContext context, String path) throws Exception {
		MockHttpServletRequest sent = new MockHttpServletRequest(((WebApplicationContext) context).getServletContext(),
				"GET", path);
		sent.setHttpServletMapping(new MockHttpServletMapping("", "/", "dispatcherServlet", MappingMatch.DEFAULT));
		sent.setAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE, context);
		WebAsyncUtils.getAsyncManager(sent);
		ServletRequestPathUtils.parseAndCache(sent);
		Object handler = Objects.requireNonNull(context.getBean(RequestMappingHandlerMapping.class).getHandler(sent))
			.getHandler();
		RequestMappingHandlerAdapter springs = context.getBean(RequestMappingHandlerAdapter.class);
		// An adapter asks once for each parameter.
		Stream.of(((HandlerMethod) handler).getMethodParameters())
			.forEach(Objects.requireNonNull(springs.getArgumentResolvers()).get(0)::supportsParameter);
		return new Check(context.getBean("authorizeRequestInterceptor", MappedInterceptor.class).getInterceptor(),
				context.getBean("authorizeRequestHandlerAdapter", HandlerAdapter.class), springs, sent,
				new StrictHttpFirewall().getFirewalledRequest(sent), new MockHttpServletResponse(), handler);
	}

	static void logIn(int authorities) {
		SecurityContextHolder.setContext(new SecurityContextImpl(Application.admin(authorities)));
	}

	boolean run() throws Exception {
		boolean goesOn = this.interceptor.preHandle(this.request, this.response, this.handler);
		(this.ours.supports(this.handler) ? this.ours : this.springs).handle(this.request, this.response, this.handler);
		this.interceptor.postHandle(this.request, this.response, this.handler, null);
		this.interceptor.afterCompletion(this.request, this.response, this.handler, null);
		return goesOn;
	}

	/**
	 * Stands where Spring's adapter would, so that its work is not counted. It only takes
	 * the arguments that a rule has read.
	 */
	@Order(0)
	static final class NoCall implements HandlerAdapter {

		private static final ModelAndViewContainer MODEL = new ModelAndViewContainer();

		private static final NativeWebRequest UNREAD = new ServletWebRequest(new MockHttpServletRequest());

		private final RequestMappingHandlerAdapter springs;

		NoCall(RequestMappingHandlerAdapter springs) {
			this.springs = springs;
		}

		@Override
		public boolean supports(Object handler) {
			return handler instanceof HandlerMethod;
		}

		@Override
		public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			for (MethodParameter parameter : ((HandlerMethod) handler).getMethodParameters()) {
				HandlerMethodArgumentResolver first = Objects.requireNonNull(this.springs.getArgumentResolvers())
					.get(0);
				Assert.state(first.resolveArgument(parameter, MODEL, UNREAD, null) != null,
						"The rule must hand its value over");
			}
			return null;
		}

	}

}
