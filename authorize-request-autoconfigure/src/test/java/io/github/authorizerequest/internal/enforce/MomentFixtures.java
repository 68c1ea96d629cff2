package io.github.authorizerequest.internal.enforce;

import java.io.IOException;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Controllers with a rule of each moment, and servlets that leave a moment out.
 */
final class MomentFixtures {

	private MomentFixtures() {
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

	@Import(InterceptorFixtures.Interceptors.class)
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

	@Order(-1)
	record WithoutInterceptors(RequestMappingHandlerMapping stock) implements HandlerMapping {

		@Override
		public HandlerExecutionChain getHandler(HttpServletRequest request) throws Exception {
			HandlerExecutionChain chain = this.stock.getHandler(request);
			return (chain != null) ? new HandlerExecutionChain(chain.getHandler()) : null;
		}

	}

}
