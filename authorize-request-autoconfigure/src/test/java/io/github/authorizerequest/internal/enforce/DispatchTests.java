package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.StandardServletAsyncWebRequest;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

import static org.assertj.core.api.Assertions.assertThat;

public class DispatchTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = SecondServlet.addTo(App.of(Reports.class, Dispatching.class, DenialTests.CatchAll.class), Child.class)
			.serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@Test
	void headHasTheRuleOfGet() {
		app.guards("HEAD /reports", "MANAGER", "USER");
	}

	@Test
	void aPreflightPassesAndTheRequestAfterItIsChecked() {
		assertThat(app
			.stops(200, App.ANONYMOUS, "OPTIONS /cors", "Origin", "https://example.test",
					"Access-Control-Request-Method", "GET")
			.header("Access-Control-Allow-Origin")).isEqualTo("*");
		app.denies(App.ANONYMOUS, "/cors", "Origin", "https://example.test");
		app.allows("MANAGER", "/cors", "Origin", "https://example.test");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/forward?to=/reports", "/servlet-forward?to=/reports", "/forward?to=/second/child",
			"/forward?to=/callable" })
	void aForwardIsChecked(String url) {
		app.guards(url, "MANAGER", "USER");
	}

	@Test
	void anIncludeIsChecked() {
		assertThat(app.allows("MANAGER", "/include").body()).isEqualTo("ok");
		assertThat(app.send("USER", "/include")).extracting(Reply::runs, Reply::body).containsExactly(0, "");
	}

	@Test
	void anAsyncDispatchToAnotherHandlerIsChecked() {
		app.allows("MANAGER", "/dispatch?to=/open");
		app.stops(401, "USER", "/dispatch?to=/reports");
	}

	@Test
	void anAsyncResultDoesNotCarryItsGrantToAnotherHandler() {
		app.guards("/callable-forward", "MANAGER", "USER");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/ruled-result", "/plain-result" })
	void anAsyncResultThatArrivesAtAnotherHandlerMeetsItsRule(String url) {
		assertThat(app.send("USER", url + "?to=/open")).extracting(Reply::status, Reply::body)
			.containsExactly(200, "secret");
		assertThat(app.stops(401, "USER", url + "?to=/reports").body()).doesNotContain("secret");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/callable", "/deferred", "/events" })
	void theDispatchThatCompletesAGrantedRequestIsNotDenied(String url) {
		assertThat(app.allows("MANAGER", url).body()).contains("ok");
		app.denies("USER", url);
	}

	@Test
	void aChildContextIsGuardedWithItsOwnBeans() {
		app.guards("/second/child", "MANAGER", "USER");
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
