package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.StandardServletAsyncWebRequest;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Controllers that forward, include and answer asynchronously.
 */
public final class DispatchFixtures {

	private DispatchFixtures() {
	}

	@RestController
	public static class Dispatching {

		@CrossOrigin
		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/cors")
		String cors() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("isAuthenticated()")
		@GetMapping("/forward")
		ModelAndView forward(@RequestParam String to) {
			return new ModelAndView("forward:" + to);
		}

		@GetMapping("/servlet-forward")
		void servletForward(@RequestParam String to, HttpServletRequest request, HttpServletResponse response)
				throws Exception {
			request.getRequestDispatcher(to).forward(request, response);
		}

		@GetMapping("/include")
		void include(HttpServletRequest request, HttpServletResponse response) throws Exception {
			request.getRequestDispatcher("/reports").include(request, response);
		}

		@AuthorizeRequest("isAuthenticated()")
		@GetMapping("/dispatch")
		void dispatch(@RequestParam String to, HttpServletRequest request, HttpServletResponse response) {
			request.startAsync().dispatch(to);
		}

		@AuthorizeRequest("isAuthenticated()")
		@GetMapping("/callable-forward")
		Callable<ModelAndView> callableForward() {
			return () -> new ModelAndView("forward:/reports");
		}

		@AuthorizeRequest("isAuthenticated()")
		@GetMapping("/ruled-result")
		Callable<String> ruledResult(@RequestParam String to, HttpServletRequest request,
				HttpServletResponse response) {
			return plainResult(to, request, response);
		}

		@GetMapping("/plain-result")
		Callable<String> plainResult(@RequestParam String to, HttpServletRequest request,
				HttpServletResponse response) {
			WebAsyncUtils.getAsyncManager(request)
				.setAsyncWebRequest(new StandardServletAsyncWebRequest(request, response) {
					@Override
					public void dispatch() {
						request.getAsyncContext().dispatch(to);
					}
				});
			return () -> "secret";
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/callable")
		Callable<String> callable() {
			return Handlers::ran;
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/deferred")
		DeferredResult<String> deferred() {
			DeferredResult<String> result = new DeferredResult<>();
			CompletableFuture.runAsync(() -> result.setResult(Handlers.ran()));
			return result;
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/events")
		SseEmitter events() throws IOException {
			SseEmitter events = new SseEmitter();
			events.send(Handlers.ran());
			events.complete();
			return events;
		}

	}

	@RestController("child")
	public static class Child {

		public boolean isReady() {
			return true;
		}

		@AuthorizeRequest("@child.ready and hasRole('MANAGER')")
		@GetMapping("/child")
		String child() {
			return Handlers.ran();
		}

	}

}
