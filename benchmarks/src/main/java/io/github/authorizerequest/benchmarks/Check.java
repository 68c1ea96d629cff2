package io.github.authorizerequest.benchmarks;

import java.util.Objects;

import org.springframework.context.ApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * A request for which MVC has chosen the handler, and the auto-configured interceptor.
 */
record Check(HandlerInterceptor interceptor, MockHttpServletRequest request, MockHttpServletResponse response,
		Object handler) {

	static Check of(ApplicationContext context, String path) throws Exception {
		MockHttpServletRequest request = new MockHttpServletRequest("GET", path);
		request.setAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE, context);
		ServletRequestPathUtils.parseAndCache(request);
		Object handler = Objects.requireNonNull(context.getBean(RequestMappingHandlerMapping.class).getHandler(request))
			.getHandler();
		return new Check(context.getBean("authorizeRequestInterceptor", MappedInterceptor.class).getInterceptor(),
				request, new MockHttpServletResponse(), handler);
	}

	static void logIn(int authorities) {
		SecurityContextHolder.setContext(new SecurityContextImpl(Application.admin(authorities)));
	}

	boolean run() throws Exception {
		return this.interceptor.preHandle(this.request, this.response, this.handler);
	}

}
