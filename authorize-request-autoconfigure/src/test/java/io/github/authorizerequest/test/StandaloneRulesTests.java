package io.github.authorizerequest.test;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Component;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;

class StandaloneRulesTests {

	private static final List<String> MOMENTS = List.of("/role", "/bean/owen", "/body");

	@AfterEach
	void logOut() {
		SecurityContextHolder.clearContext();
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void enforcesRulesOfEachMoment(boolean controllerIsBean) throws Exception {
		try (App app = (controllerIsBean ? App.of(Owners.class, Notes.class) : App.of(Owners.class))
			.with("authorize-request.role-hierarchy=ADMIN > MANAGER")
			.start()) {
			MockMvc mvc = MockMvcBuilders.standaloneSetup(controllerIsBean ? app.bean(Notes.class) : new Notes())
				.setControllerAdvice(new CatchAll())
				.apply(StandaloneRules.of(app.context()))
				.build();
			for (String path : MOMENTS) {
				assertThat(statusAndRuns(mvc, "owen as ADMIN", path)).as(path).containsExactly(200, 1);
				assertThat(statusAndRuns(mvc, "mallory as USER", path)).as(path).containsExactly(403, 0);
				assertThat(statusAndRuns(mvc, App.ANONYMOUS, path)).as(path).containsExactly(403, 0);
			}
			assertThat(app.bean(Owners.class).asked).hasValue(3);
		}
	}

	@Test
	void withoutItOrWithEnforcementOffNoRuleHolds() throws Exception {
		try (App app = App.of(Owners.class).with("authorize-request.enabled=false").start()) {
			for (MockMvc mvc : List.of(MockMvcBuilders.standaloneSetup(new Notes()).build(),
					MockMvcBuilders.standaloneSetup(new Notes()).apply(StandaloneRules.of(app.context())).build())) {
				assertThat(statusAndRuns(mvc, "mallory as USER", "/role")).containsExactly(200, 1);
			}
		}
	}

	@Test
	void aFaultyRuleFailsTheSetUp() {
		try (App app = App.of().start()) {
			assertThatIllegalStateException().isThrownBy(
					() -> MockMvcBuilders.standaloneSetup(new Notes()).apply(StandaloneRules.of(app.context())).build())
				.withMessageContaining("no such bean");
		}
	}

	@Test
	void aContextWithoutTheLibraryIsRefused() {
		assertThatIllegalStateException().isThrownBy(() -> StandaloneRules.of(new GenericApplicationContext()))
			.withMessageContaining("enforces no @AuthorizeRequest rule");
	}

	private static List<Integer> statusAndRuns(MockMvc mvc, String caller, String path) throws Exception {
		SecurityContextHolder.getContext().setAuthentication(HeaderLogin.caller(caller));
		int before = Handlers.runs();
		int status = mvc.perform(post(path).contentType("text/plain").content("owen"))
			.andReturn()
			.getResponse()
			.getStatus();
		return List.of(status, Handlers.runs() - before);
	}

	@Component("owners")
	static class Owners {

		final AtomicInteger asked = new AtomicInteger();

		public boolean is(Authentication caller, String owner) {
			this.asked.incrementAndGet();
			return caller.getName().equals(owner);
		}

	}

	@RestController
	static class Notes {

		@AuthorizeRequest("hasRole('MANAGER')")
		@PostMapping("/role")
		String role() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@owners.is(authentication, #owner)")
		@PostMapping("/bean/{owner}")
		String bean() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#owner == authentication.name")
		@PostMapping("/body")
		String body(@RequestBody String owner) {
			return Handlers.ran();
		}

	}

	@RestControllerAdvice
	static class CatchAll {

		@ExceptionHandler(Exception.class)
		String any() {
			return "caught";
		}

	}

}
