package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * With {@code denial-style=method-security}, a handler and its twin under
 * {@code @PreAuthorize} give a well-formed request the same answer.
 */
class MethodSecurityStyleTests {

	private static final String STYLE = "authorize-request.denial-style=method-security";

	private static final Map<String, Supplier<RuntimeException>> THROWN = Map.of("state",
			() -> new IllegalStateException("The database is down"), "argument",
			() -> new IllegalArgumentException("No such id"), "denied", () -> new AccessDeniedException("Not yours"),
			"login", () -> new BadCredentialsException("Log in again"), "status",
			() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No such order"), "annotated", Gone::new);

	private static final List<String> CALLERS = Arrays.asList(null, "USER", "ADMIN", "remembered ADMIN");

	@ParameterizedTest
	@ValueSource(classes = { NoAdvice.class, CatchAll.class, ForDenials.class, Rethrowing.class, Extending.class })
	void twinsAnswerAlike(Class<?> advice) {
		List<String> paths = new ArrayList<>(List.of("role", "fully", "nobody", "bean/true", "bean/false",
				"param?allow=true", "param?allow=false", "mixed/true", "mixed/false"));
		THROWN.keySet().forEach((kind) -> paths.addAll(List.of("throws/" + kind, "throwsLate?kind=" + kind)));
		Set<Integer> statuses = new HashSet<>();
		try (App app = App.of(Ours.class, Theirs.class, Checks.class, Setup.class, advice)
			.with(STYLE, "logging.level.root=off", "spring.web.error.include-exception=true",
					"spring.web.error.include-message=always")
			.serve()) {
			for (String caller : CALLERS) {
				for (String path : paths) {
					Reply ours = app.send(caller, "/ours/" + path);
					assertThat(comparable(ours)).as("%s asks for %s", caller, path)
						.isEqualTo(comparable(app.send(caller, "/theirs/" + path)));
					statuses.add(ours.status());
				}
			}
		}
		assertThat(statuses).contains(200).hasSizeGreaterThan(1);
	}

	private static List<Object> comparable(Reply reply) {
		Map<String, Object> headers = new TreeMap<>();
		reply.headers().forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values));
		// Tomcat closes a connection after its hundredth request.
		List.of("date", "content-length", "connection", "keep-alive").forEach(headers::remove);
		headers.computeIfPresent("set-cookie", (name, values) -> "a session");
		return List.of(reply.status(), reply.runs(), headers,
				reply.body().replace("/theirs/", "/ours/").replaceAll("\"timestamp\":\"[^\"]*\"", ""));
	}

	@Test
	void aCatchAllSeesTheDenialOfAnAnonymousCallerOnlyInThisStyle() {
		try (App app = App.of(Ours.class, Checks.class, Setup.class, CatchAll.class).with(STYLE).start()) {
			assertThat(app.stops(418, null, "/ours/role").body()).contains("AuthorizationDeniedException");
		}
		try (App app = App.of(Ours.class, Checks.class, Setup.class, CatchAll.class).start()) {
			app.stops(401, null, "/ours/role");
		}
	}

	@Test
	void nullDeniesAndEachRequestGivesOneEvent() {
		try (App app = App.of(Ours.class, Checks.class, Setup.class, Events.class, CatchAll.class)
			.with(STYLE)
			.start()) {
			for (String path : List.of("null", "role", "bean/false", "param?allow=false", "throws/state",
					"throwsLate?kind=denied")) {
				app.bean(Events.class).denied.clear();
				app.stops(418, "USER", "/ours/" + path);
				assertThat(app.bean(Events.class).denied).as(path).hasSize(1);
			}
		}
	}

	@RestController
	@RequestMapping("/ours")
	static class Ours {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/role")
		String role() {
			return Handlers.ran();
		}

		@AuthorizeRequest("isFullyAuthenticated()")
		@GetMapping("/fully")
		String fully() {
			return Handlers.ran();
		}

		@AuthorizeRequest("denyAll")
		@GetMapping("/nobody")
		String nobody() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.says(#allow)")
		@GetMapping("/bean/{allow}")
		String bean(@PathVariable boolean allow) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.says(#allow)")
		@GetMapping("/param")
		String param(@RequestParam boolean allow) {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('ADMIN') and @checks.says(#allow)")
		@GetMapping("/mixed/{allow}")
		String mixed(@PathVariable boolean allow) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.fails(#kind)")
		@GetMapping("/throws/{kind}")
		String fails(@PathVariable String kind) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.fails(#form.kind)")
		@GetMapping("/throwsLate")
		String failsLate(Form form) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@checks.nothing()")
		@GetMapping("/null")
		String nothing() {
			return Handlers.ran();
		}

	}

	@RestController
	@RequestMapping("/theirs")
	static class Theirs {

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/role")
		String role() {
			return Handlers.ran();
		}

		@PreAuthorize("isFullyAuthenticated()")
		@GetMapping("/fully")
		String fully() {
			return Handlers.ran();
		}

		@PreAuthorize("denyAll")
		@GetMapping("/nobody")
		String nobody() {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.says(#allow)")
		@GetMapping("/bean/{allow}")
		String bean(@PathVariable boolean allow) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.says(#allow)")
		@GetMapping("/param")
		String param(@RequestParam boolean allow) {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN') and @checks.says(#allow)")
		@GetMapping("/mixed/{allow}")
		String mixed(@PathVariable boolean allow) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.fails(#kind)")
		@GetMapping("/throws/{kind}")
		String fails(@PathVariable String kind) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.fails(#form.kind)")
		@GetMapping("/throwsLate")
		String failsLate(Form form) {
			return Handlers.ran();
		}

	}

	public record Form(String kind) {
	}

	@Component("checks")
	public static class Checks {

		public boolean says(boolean answer) {
			return answer;
		}

		public Boolean nothing() {
			return null;
		}

		public boolean fails(String kind) {
			throw THROWN.get(kind).get();
		}

	}

	@ResponseStatus(HttpStatus.GONE)
	static class Gone extends RuntimeException {

	}

	@Configuration
	@EnableMethodSecurity
	static class Setup {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http).authorizeHttpRequests((urls) -> urls.anyRequest().permitAll()).build();
		}

	}

	static class Events implements AuthorizationEventPublisher {

		final List<Object> denied = new ArrayList<>();

		@Override
		public <T> void publishAuthorizationEvent(Supplier<Authentication> caller, T object,
				AuthorizationResult result) {
			if (result != null && !result.isGranted()) {
				this.denied.add(result);
			}
		}

	}

	static class NoAdvice {

	}

	@RestControllerAdvice
	static class CatchAll {

		@ExceptionHandler
		ResponseEntity<String> any(Exception ex) {
			return ResponseEntity.status(418)
				.header("X-Cause", String.valueOf(ex.getCause() != null))
				.body(ex.toString());
		}

	}

	@RestControllerAdvice
	static class ForDenials {

		@ExceptionHandler
		ResponseEntity<String> denied(AccessDeniedException ex) {
			return ResponseEntity.status(451).body(ex.toString());
		}

		@ExceptionHandler
		ResponseEntity<String> argument(IllegalArgumentException ex) {
			return ResponseEntity.badRequest().body(ex.toString());
		}

	}

	@RestControllerAdvice
	static class Rethrowing extends CatchAll {

		@ExceptionHandler
		void denied(AccessDeniedException ex) {
			throw ex;
		}

	}

	@RestControllerAdvice
	static class Extending extends ResponseEntityExceptionHandler {

	}

}
