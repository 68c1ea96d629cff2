package io.github.authorizerequest;

import java.io.IOException;
import java.util.Map;

import com.jayway.jsonpath.JsonPath;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.http.HttpStatus;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Shows the requests that are answered differently under {@code @PreAuthorize} and under
 * a rule.
 */
class MigrationTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = SecondServlet
			.addTo(App.of(Theirs.class, Ours.class, TheirSubclass.class, OurSubclass.class, Interceptors.class),
					TheirChild.class, OurChild.class)
			.with("logging.level.root=error")
			.serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@ParameterizedTest
	@CsvSource({ "/%s/final,200", "/%s/private,200", "/%s/inherited,200", "/second/%s,200", "/%s/null,200",
			"/%s/number/x,400", "/%s/throws,500", "/%s/missing,404", "/%s/cached,200", "/%s/promoted,200" })
	void deniesWherePreAuthorizeAnswersOtherwise(String path, int theirStatus) {
		assertThat(app.send("USER", path.formatted("theirs")).status()).isEqualTo(theirStatus);
		app.denies("USER", path.formatted("ours"));
	}

	@Test
	void anInterceptorThatAnswersIsBehindARoleRuleAlone() {
		assertThat(app.send("USER", "/theirs/cached").body()).isEqualTo("from the cache");
		assertThat(app.denies("USER", "/ours/cached").body()).doesNotContain("from the cache");
		assertThat(app.send("ADMIN", "/ours/cached").body()).isEqualTo("from the cache");
		assertThat(app.send("USER", "/ours/bean/cached").body()).isEqualTo("from the cache");
	}

	@Test
	void aRoleThatAnInterceptorAddsComesTooLateForARule() {
		app.guards("/ours/promoted", "ADMIN", "USER");
	}

	@Test
	void openApiGainsTheRefusals() {
		try (App documented = App.of(Theirs.class, Ours.class).serveAll()) {
			String json = documented.send("USER", "/v3/api-docs").body();
			assertThat(JsonPath.<Map<String, Object>>read(json, "paths./theirs/cached.get.responses"))
				.containsOnlyKeys("200");
			assertThat(JsonPath.<Map<String, Object>>read(json, "paths./ours/cached.get.responses"))
				.containsOnlyKeys("200", "401", "403");
		}
	}

	static class Interceptors implements WebMvcConfigurer {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(new Cache()).addPathPatterns("/*/cached", "/*/bean/cached");
			registry.addInterceptor(new Promotion()).addPathPatterns("/*/promoted");
		}

	}

	static class Cache implements HandlerInterceptor {

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws IOException {
			response.getWriter().write("from the cache");
			return false;
		}

	}

	static class Promotion implements HandlerInterceptor {

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			SecurityContextHolder.getContext().setAuthentication(HeaderLogin.caller("ADMIN"));
			return true;
		}

	}

	@RestController("checks")
	@RequestMapping("/theirs")
	@EnableMethodSecurity
	static class Theirs {

		public Boolean nothing() {
			return null;
		}

		public boolean notFound() {
			throw new ResponseStatusException(HttpStatus.NOT_FOUND);
		}

		@PreAuthorize("@checks.notFound()")
		@GetMapping("/missing")
		public void missing() {
		}

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping({ "/cached", "/promoted" })
		public void admin() {
		}

		@PreAuthorize("denyAll")
		@GetMapping("/final")
		public final void fixed() {
		}

		@PreAuthorize("denyAll")
		@GetMapping("/private")
		private void hidden() {
		}

		@PreAuthorize("@checks.nothing()")
		@GetMapping("/null")
		public void isNull() {
		}

		@PreAuthorize("denyAll")
		@GetMapping("/number/{id}")
		public void number(@PathVariable long id) {
		}

		@PreAuthorize("principal.missing")
		@GetMapping("/throws")
		public void fails() {
		}

	}

	@RestController
	@RequestMapping("/ours")
	@AuthorizeRequest("denyAll")
	static class Ours {

		@GetMapping("/final")
		public final String fixed() {
			return Handlers.ran();
		}

		@GetMapping("/private")
		private String hidden() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.notFound()")
		@GetMapping({ "/missing", "/bean/cached" })
		String missing() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping({ "/cached", "/promoted" })
		String admin() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.nothing()")
		@GetMapping("/null")
		String isNull() {
			return Handlers.ran();
		}

		@GetMapping("/number/{id}")
		String number(@PathVariable long id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("principal.missing")
		@GetMapping("/throws")
		String fails() {
			return Handlers.ran();
		}

	}

	static class Base {

		@GetMapping("/inherited")
		public String inherited() {
			return Handlers.ran();
		}

	}

	@RestController
	@RequestMapping("/theirs")
	@PreAuthorize("denyAll")
	static class TheirSubclass extends Base {

	}

	@RestController
	@RequestMapping("/ours")
	@AuthorizeRequest("denyAll")
	static class OurSubclass extends Base {

	}

	@RestController
	static class TheirChild {

		@PreAuthorize("denyAll")
		@GetMapping("/theirs")
		public void child() {
		}

	}

	@RestController
	static class OurChild {

		@AuthorizeRequest("denyAll")
		@GetMapping("/ours")
		String child() {
			return Handlers.ran();
		}

	}

}
