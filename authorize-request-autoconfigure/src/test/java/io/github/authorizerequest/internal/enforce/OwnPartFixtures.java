package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * A controller, and application code that dispatches to it by itself.
 */
final class OwnPartFixtures {

	private OwnPartFixtures() {
	}

	static HttpServletRequest at(HttpServletRequest request, String path) {
		return new HttpServletRequestWrapper(request) {
			@Override
			public String getRequestURI() {
				return path;
			}

			@Override
			public String getServletPath() {
				return path;
			}
		};
	}

	@RestController
	static class Orders {

		@GetMapping("/ours/{owner}")
		@AuthorizeRequest("#owner == authentication.name")
		public String show(@PathVariable String owner) {
			return Handlers.ran(owner);
		}

		@GetMapping("/query")
		@AuthorizeRequest("#owner == authentication.name")
		public String query(@RequestParam String owner) {
			return Handlers.ran(owner);
		}

		@GetMapping("/both/{owner}")
		@AuthorizeRequest("hasRole('ADMIN') and #owner == authentication.name")
		String both(@PathVariable String owner) {
			return Handlers.ran(owner);
		}

		@GetMapping("/admin")
		@AuthorizeRequest("hasRole('ADMIN')")
		String admin() {
			return Handlers.ran();
		}

		@GetMapping("/url")
		String url() {
			return Handlers.ran();
		}

		@GetMapping("/api/forward")
		ModelAndView forward() {
			return new ModelAndView("forward:/admin");
		}

	}

	record CallingInterceptor(
			ObjectProvider<RequestMappingHandlerAdapter> adapter) implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this).excludePathPatterns("/error");
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			this.adapter.getObject().handle(request, response, handler);
			return false;
		}

	}

}
