package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What the application and its callers see when a rule denies or fails, in the default
 * style.
 */
@ExtendWith(OutputCaptureExtension.class)
class DefaultStyleTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Pages.class, Chain.class, Observed.class).serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void forget() {
		app.bean(Pages.class).failure = null;
	}

	@ParameterizedTest
	@ValueSource(strings = { "/role", "/users/alice?name=bob" })
	void theApplicationGetsSpringsOwnException(String path) {
		assertThat(app.denies("USER", path).header("X-Denial")).isEqualTo(AuthorizationDeniedException.class.getName());
	}

	@ParameterizedTest
	@ValueSource(strings = { "/call", "/getter", "/late?name=x", "/url" })
	void aBeanMayAskForANewLogin(String path, CapturedOutput log) {
		app.allows("USER", path);
		app.bean(Pages.class).failure = new OAuth2AuthenticationException("invalid_token");
		Reply reply = app.stops(401, "USER", path);
		assertThat(reply.header("WWW-Authenticate"))
			.isEqualTo(app.stops(401, "USER", "/springs").header("WWW-Authenticate"))
			.isNotNull();
		assertThat(errorOf(401, "USER", path)).isEmpty();
		assertThat(log).doesNotContain("threw an exception");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/call", "/getter", "/late?name=x", "/url" })
	void aBeansFailureDeniesAndIsTheErrorOfTheObservation(String path, CapturedOutput log) {
		for (Exception failure : List.of(new IllegalStateException("no database"), new IOException("no disk"))) {
			app.bean(Pages.class).failure = failure;
			assertThat(errorOf(403, "USER", path)).containsSame(failure);
			assertThat(log).contains(failure.getMessage());
		}
	}

	@Test
	void aLoginServiceThatIsDownIsAnErrorToo(CapturedOutput log) {
		app.bean(Pages.class).failure = new AuthenticationServiceException("no directory");
		assertThat(errorOf(401, "USER", "/call")).containsSame(app.bean(Pages.class).failure);
		assertThat(log).contains("no directory");
	}

	@Test
	void anOrdinaryDenialIsNoError() {
		assertThat(errorOf(403, "USER", "/role")).isEmpty();
		assertThat(errorOf(401, App.ANONYMOUS, "/principal")).isEmpty();
		assertThat(errorOf(401, App.ANONYMOUS, "/expression/owen")).isEmpty();
		app.bean(Pages.class).failure = new AccessDeniedException("closed today");
		assertThat(errorOf(403, "USER", "/call")).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/expression/owen", "/typed/owen", "/context/owen", "/unnamed?name=owen" })
	void anAnonymousCallerWhoCannotFillAParameterGetsTheLogin(String path) {
		app.guards(path, "owen as USER", "mallory as USER");
		app.denies(App.ANONYMOUS, path);
	}

	@Test
	void anyOtherFailureBeforeTheDecisionKeepsItsAnswer() {
		app.stops(500, "owen as USER", "/misspelt/owen");
		app.stops(400, App.ANONYMOUS, "/number?number=x");
	}

	@Test
	void aFailureOfTheHandlerItselfIsNoDenial() {
		assertThat(app.send(App.ANONYMOUS, "/number?number=1").status()).isEqualTo(500);
	}

	@Test
	void aDenialThatNoExceptionHandlerCanWriteIsNotRenderedAsAServerError() {
		Assumptions
			.assumeTrue(ClassUtils.hasAtLeastOneMethodWithName(WebMvcConfigurer.class, "configureProblemDetails"));
		try (App rendering = App.of(Pages.class, AsMap.class)
			.withBean("problems", WebMvcConfigurer.class, renderingUnhandledExceptions())
			.serve()) {
			assertThat(rendering.send(App.ANONYMOUS, "/number?number=1").header("Content-Type")).contains("problem");
			assertThat(rendering.denies("USER", "/role").body()).isEqualTo("{\"error\":\"denied\"}");
			rendering.denies("USER", "/role", "Accept", "text/event-stream");
			rendering.denies("USER", "/role", "Accept", "application/pdf");
			rendering.denies("USER", "/role?rethrow");
			rendering.allows("ADMIN", "/role");
		}
	}

	// These tests are also compiled against a Spring that lacks the method.
	private static WebMvcConfigurer renderingUnhandledExceptions() {
		return (WebMvcConfigurer) Proxy.newProxyInstance(DefaultStyleTests.class.getClassLoader(),
				new Class<?>[] { WebMvcConfigurer.class }, (proxy, method, arguments) -> {
					if (method.getName().equals("configureProblemDetails")) {
						ReflectionTestUtils.invokeMethod(arguments[0], "renderUnhandledExceptions", true);
					}
					return method.isDefault() ? InvocationHandler.invokeDefault(proxy, method, arguments)
							: method.invoke(DefaultStyleTests.class, arguments);
				});
	}

	private static Optional<Throwable> errorOf(int status, String caller, String path) {
		String id = UUID.randomUUID().toString();
		app.stops(status, caller, path, "X-Id", id);
		Map<String, Optional<Throwable>> errors = app.bean(Observed.class).errors;
		Awaitility.await().pollInterval(Duration.ofMillis(10)).until(() -> errors.containsKey(id));
		return errors.get(id);
	}

	record Form(String name) {
	}

	@RestController("pages")
	static class Pages {

		volatile Exception failure;

		public boolean isOpen() throws Exception {
			if (this.failure != null) {
				throw this.failure;
			}
			return true;
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/role")
		String role() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/users/{name}")
		String form(Form form) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@pages.isOpen()")
		@GetMapping("/call")
		String call() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@pages.open")
		@GetMapping("/getter")
		String getter() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name != null and @pages.isOpen() == true")
		@GetMapping("/late")
		String late(String name) {
			return Handlers.ran();
		}

		@GetMapping({ "/url", "/springs" })
		String url() {
			return Handlers.ran();
		}

		@AuthorizeRequest("principal.username == 'owen'")
		@GetMapping("/principal")
		String principal() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#me == #id")
		@GetMapping("/expression/{id}")
		String expression(@AuthenticationPrincipal(expression = "username") String me, @PathVariable String id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#me.username == #id")
		@GetMapping("/typed/{id}")
		String typed(@AuthenticationPrincipal(errorOnInvalidType = true) UserDetails me, @PathVariable String id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#me == #id")
		@GetMapping("/context/{id}")
		String context(@PathVariable String id,
				@CurrentSecurityContext(expression = "authentication.principal.username") String me) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#form.name == authentication.name")
		@GetMapping("/unnamed")
		String unnamed(@AuthenticationPrincipal(expression = "username") String me, Form form) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#me == #id")
		@GetMapping("/misspelt/{id}")
		String misspelt(@AuthenticationPrincipal(expression = "usernme") String me, @PathVariable String id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#number == 1")
		@GetMapping("/number")
		String number(int number) {
			throw new ClassCastException();
		}

	}

	@RestControllerAdvice
	static class AsMap {

		@ExceptionHandler
		@ResponseStatus(HttpStatus.FORBIDDEN)
		Map<String, String> denied(AccessDeniedException denial, HttpServletRequest request) {
			if (request.getParameter("rethrow") != null) {
				throw denial;
			}
			return Map.of("error", "denied");
		}

	}

	static class Chain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules, ApplicationContext context) {
			return HeaderLogin.addTo(http)
				.exceptionHandling((denials) -> denials.accessDeniedHandler((request, response, denial) -> {
					response.setHeader("X-Denial", denial.getClass().getName());
					response.setStatus(403);
				}))
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/url")
					.access(rules.access("@pages.isOpen()"))
					.requestMatchers("/springs")
					.access(springsRule(context))
					.requestMatchers("/error")
					.permitAll()
					.requestMatchers(rules.annotatedHandlers())
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

		private static WebExpressionAuthorizationManager springsRule(ApplicationContext context) {
			DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
			handler.setApplicationContext(context);
			WebExpressionAuthorizationManager rule = new WebExpressionAuthorizationManager("@pages.isOpen()");
			rule.setExpressionHandler(handler);
			return rule;
		}

	}

	static class Observed {

		final Map<String, Optional<Throwable>> errors = new ConcurrentHashMap<>();

		@Bean
		FilterRegistrationBean<Filter> observation() {
			ObservationRegistry registry = ObservationRegistry.create();
			registry.observationConfig().observationHandler(new ObservationHandler<ServerRequestObservationContext>() {

				@Override
				public boolean supportsContext(Observation.Context context) {
					return true;
				}

				@Override
				public void onStop(ServerRequestObservationContext context) {
					Observed.this.errors.put(String.valueOf(context.getCarrier().getHeader("X-Id")),
							Optional.ofNullable(context.getError()));
				}

			});
			FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(
					new ServerHttpObservationFilter(registry));
			registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
			return registration;
		}

	}

}
