package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import io.github.wimdeblauwe.htmx.spring.boot.mvc.HtmxMvcAutoConfiguration;
import io.github.wimdeblauwe.htmx.spring.boot.mvc.HtmxResponse;
import io.github.wimdeblauwe.htmx.spring.boot.mvc.HxRetarget;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.filter.CharacterEncodingFilter;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What an application's filters, interceptors and exception resolvers see of a denial,
 * and make of it.
 */
class DenialAnswerTests {

	private static final List<String> AT_EACH_MOMENT = List.of("/role", "/value?name=owen", "/argument?name=owen");

	@Test
	void filtersAndInterceptorsStillSeeTheCallerOnTheWayOut() throws Exception {
		try (App app = App.of(Pages.class, AccessLog.class).serve()) {
			BlockingQueue<String> seen = app.bean(AccessLog.class).seen;
			for (String path : AT_EACH_MOMENT) {
				for (String[] caller : new String[][] { { App.ANONYMOUS, "anonymousUser" },
						{ "remembered mallory as USER", "mallory" }, { "mallory as USER", "mallory" } }) {
					app.denies(caller[0], path);
					if (!path.equals("/role")) {
						assertThat(seen.poll(30, TimeUnit.SECONDS)).isEqualTo("interceptor: " + caller[1]);
					}
					assertThat(seen.poll(30, TimeUnit.SECONDS)).isEqualTo("filter: " + caller[1]);
				}
			}
			app.allows("owen as ADMIN", "/role");
		}
	}

	@ParameterizedTest
	@CsvSource({ "true,true", "true,false", "false,true", "false,false" })
	void aRememberedCallersSessionEndsUpAsUnderAUrlRule(boolean explicitSave, boolean redirect) {
		try (App app = App.of(Pages.class, Sessions.class)
			.with("explicit-save=" + explicitSave, "redirect=" + redirect)
			.serve()) {
			for (String path : List.of("/url", "/role", "/value?name=owen", "/argument?name=owen")) {
				String cookie = app.send(App.ANONYMOUS, "/remember").header("Set-Cookie").split(";")[0];
				int finished = app.bean(Sessions.class).finished.get();
				app.stops(redirect ? 302 : 401, App.ANONYMOUS, path + (path.contains("?") ? "&" : "?") + "counted",
						"Cookie", cookie);
				Awaitility.await().until(() -> app.bean(Sessions.class).finished.get() > finished);
				assertThat(app.send(App.ANONYMOUS, "/who", "Cookie", cookie).body()).as(path)
					.isEqualTo(explicitSave ? "mallory" : "anonymousUser");
			}
		}
	}

	@Test
	void whatWasPreparedForTheHandlersAnswerIsDropped() {
		try (App app = App.of(Pages.class, Download.class, AsJson.class).serve()) {
			for (String path : AT_EACH_MOMENT) {
				Reply reply = app.denies("mallory as USER", path);
				assertThat(reply.body()).isEqualTo("{\"error\":\"denied\"}");
				assertThat(reply.header("Content-Type")).isEqualTo("application/json");
				assertThat(reply.header("Content-Disposition")).isNull();
				assertThat(app.denies(App.ANONYMOUS, path).header("Content-Disposition")).isNull();
				assertThat(app.allows("owen as ADMIN", path).header("Content-Disposition")).startsWith("attachment");
			}
		}
	}

	@Test
	void theChainsOwnAnswerKeepsAForcedCharset() {
		try (App app = App.of(Pages.class, InChinese.class).serve()) {
			for (String path : AT_EACH_MOMENT) {
				assertThat(app.denies("mallory as USER", path).body()).isEqualTo("\u4e0d");
			}
		}
	}

	@Test
	void aDenialOfARememberedCallerLeavesTheResponseOpenInTheUsualChain() {
		try (App app = App.of(Pages.class, Sessions.class).with("explicit-save=true", "redirect=false").serve()) {
			String cookie = app.send(App.ANONYMOUS, "/remember").header("Set-Cookie").split(";")[0];
			assertThat(app.denies(App.ANONYMOUS, "/role", "Cookie", cookie).header("X-Last")).isEqualTo("set");
		}
	}

	@Test
	void theCauseOfADenialDoesNotChooseItsStatus() {
		try (App app = App.of(Pages.class).serve()) {
			app.denies("bob as USER", "/hidden");
		}
	}

	@Test
	void aDeniedIncludeLeavesTheIncludingPageAlone() {
		try (App app = App.of(Pages.class).serve()) {
			assertThat(app.stops(200, "mallory as USER", "/including").body()).isEqualTo("before, after");
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { Pages.class, CatchAll.class })
	void theApplicationsOwnResolverCallsTheExceptionHandler(Class<?> beside) {
		try (App app = App.of(Pages.class, Htmx.class, beside).serve()) {
			for (String path : AT_EACH_MOMENT) {
				Reply reply = app.denies("mallory as USER", path, "HX-Request", "true");
				assertThat(reply.header("HX-Retarget")).isEqualTo("#errors");
				assertThat(reply.header("HX-Trigger")).isEqualTo("denied");
				assertThat(path).startsWith("/" + reply.body());
				app.allows("owen as ADMIN", path);
			}
		}
	}

	@Test
	void anExceptionHandlerThatRethrowsLeavesTheAnswerToTheChain() {
		try (App app = App.of(Pages.class, Rethrowing.class, CatchAll.class)
			.with("spring.mvc.problemdetails.enabled=true")
			.serve()) {
			app.guards("/role", "ADMIN", "USER");
		}
	}

	@Test
	void aDenialThatARuleThrowsHasItsResponseStatus() {
		try (App app = App.of(Pages.class, CatchAll.class).serve()) {
			app.stops(404, "mallory as USER", "/hidden");
			app.denies(App.ANONYMOUS, "/hidden");
			app.denies("remembered mallory as USER", "/hidden");
			app.allows("owen as USER", "/hidden");
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void eachKindOfDenialLogsItsReason(CapturedOutput log) {
		try (App app = App.of(Pages.class)
			.with("logging.level.io.github.authorizerequest=debug", "authorize-request.unannotated=deny")
			.start()) {
			List.of("/role", "/argument?name=owen", "/hidden", "/who", "/users/mallory?name=owen")
				.forEach((path) -> app.send("mallory as USER", path));
			assertThat(log).contains("Denied Pages#role; rule: hasRole('ADMIN')",
					"Denied Pages#argument; rule: #name ==", "Denied Pages#hidden; rule: @pages.shows(authentication)",
					"Denied Pages#who: it has no rule",
					"Denied Pages#form: a request parameter would give the form object another name");
		}
		finally {
			LoggingSystem.get(getClass().getClassLoader()).setLogLevel("io.github.authorizerequest", null);
		}
	}

	private static String callersName() {
		return SecurityContextHolder.getContext().getAuthentication().getName();
	}

	@ResponseStatus(HttpStatus.NOT_FOUND)
	static class Hidden extends AccessDeniedException {

		Hidden() {
			super("hidden");
		}

	}

	record Form(String name) {
	}

	@RestController("pages")
	static class Pages {

		public boolean shows(Authentication caller) {
			if (caller.getName().equals("bob")) {
				throw new AccessDeniedException("no", new ResponseStatusException(HttpStatus.BAD_GATEWAY));
			}
			if (!caller.getName().equals("owen")) {
				throw new Hidden();
			}
			return true;
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/role")
		String role() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/value")
		String value(@RequestParam String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/argument")
		String argument(String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/users/{name}")
		String form(Form form) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@pages.shows(authentication)")
		@GetMapping("/hidden")
		String hidden() {
			return Handlers.ran();
		}

		@GetMapping("/including")
		void including(HttpServletRequest request, HttpServletResponse response) throws Exception {
			response.getWriter().write("before, ");
			request.getRequestDispatcher("/role").include(request, response);
			response.getWriter().write("after");
		}

		@GetMapping("/remember")
		void remember(HttpSession session) {
			session.setAttribute(HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY,
					new SecurityContextImpl(HeaderLogin.caller("remembered mallory as USER")));
		}

		@GetMapping("/who")
		String who() {
			return callersName();
		}

	}

	static class AccessLog extends OncePerRequestFilter implements WebMvcConfigurer, HandlerInterceptor {

		final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
				throws ServletException, IOException {
			chain.doFilter(request, response);
			this.seen.add("filter: " + callersName());
		}

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this).excludePathPatterns("/error");
		}

		@Override
		public void afterCompletion(HttpServletRequest request, HttpServletResponse response, Object handler,
				Exception ex) {
			this.seen.add("interceptor: " + callersName());
		}

	}

	static class Sessions {

		final AtomicInteger finished = new AtomicInteger();

		@Bean
		SecurityFilterChain chain(HttpSecurity http, @Value("${explicit-save}") boolean explicitSave,
				@Value("${redirect}") boolean redirect) {
			return http.securityContext((contexts) -> contexts.requireExplicitSave(explicitSave))
				.exceptionHandling((denials) -> denials
					.authenticationEntryPoint(redirect ? new LoginUrlAuthenticationEntryPoint("/login")
							: new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED)))
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/url").hasRole("ADMIN").anyRequest().permitAll())
				.build();
		}

		// The answer can arrive before the chain has saved the session.
		@Bean
		FilterRegistrationBean<Filter> outermost() {
			FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
				chain.doFilter(request, response);
				((HttpServletResponse) response).setHeader("X-Last", "set");
				if (request.getParameter("counted") != null) {
					this.finished.incrementAndGet();
				}
			});
			registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
			return registration;
		}

	}

	static class InChinese {

		@Bean
		Filter forcedCharset() {
			return new CharacterEncodingFilter("UTF-8", true);
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.exceptionHandling((denials) -> denials.accessDeniedHandler((request, response, denial) -> {
					response.setStatus(403);
					response.setContentType("text/plain");
					response.getWriter().write("\u4e0d");
				}))
				.build();
		}

	}

	static class Download extends OncePerRequestFilter {

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
				throws ServletException, IOException {
			response.setContentType("text/csv");
			response.setCharacterEncoding("UTF-16");
			response.setHeader("Content-Disposition", "attachment; filename=notes.csv");
			response.getOutputStream().print("name,text");
			chain.doFilter(request, response);
		}

	}

	@RestControllerAdvice
	static class AsJson {

		@ExceptionHandler(AccessDeniedException.class)
		@ResponseStatus(HttpStatus.FORBIDDEN)
		Map<String, String> denied() {
			return Map.of("error", "denied");
		}

	}

	@RestControllerAdvice
	@ImportAutoConfiguration({ HtmxMvcAutoConfiguration.class, JacksonAutoConfiguration.class })
	static class Htmx {

		@ExceptionHandler(AccessDeniedException.class)
		@HxRetarget("#errors")
		ModelAndView denied(HtmxResponse htmx, HandlerMethod handler) {
			htmx.addTrigger("denied");
			return new ModelAndView((model, request, response) -> {
				response.setStatus(403);
				response.getWriter().write(handler.getMethod().getName());
			});
		}

	}

	@ControllerAdvice
	static class Rethrowing {

		@ExceptionHandler
		void denied(AccessDeniedException denial) {
			throw denial;
		}

	}

	@RestControllerAdvice
	@Order(0)
	static class CatchAll {

		@ExceptionHandler(Exception.class)
		String anything() {
			return "all is well";
		}

	}

}
