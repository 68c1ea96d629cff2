package io.github.authorizerequest.howto;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AllRequiredFactorsAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.stereotype.Component;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;

class FreshLoginTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Chain.class, Login.class, AccountController.class).start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@Test
	void anOldLoginIsAskedForAgainAndThenLeadsBack() throws Exception {
		MockHttpSession session = session("ROLE_USER", Duration.ofMinutes(6));
		assertThat(send(session, get("/account")).getStatus()).isEqualTo(200);
		int runs = Handlers.runs();
		assertThat(send(session, get("/account/keys")).getRedirectedUrl()).contains("/login", "expired");
		assertThat(Handlers.runs()).isEqualTo(runs);
		assertThat(send(session, post("/login").param("username", "user").param("password", "password").with(csrf()))
			.getRedirectedUrl()).contains("/account/keys");
		assertThat(send(session, get("/account/keys")).getStatus()).isEqualTo(200);
		assertThat(Handlers.runs()).isEqualTo(runs + 1);
	}

	@Test
	void aRecentLoginPasses() throws Exception {
		assertThat(send(session("ROLE_USER", Duration.ofMinutes(1)), get("/account/keys")).getStatus()).isEqualTo(200);
	}

	@Test
	void aCallerWithoutTheRoleIsRefusedAndNotSentToTheLogin() throws Exception {
		int runs = Handlers.runs();
		assertThat(send(session("ROLE_GUEST", Duration.ofMinutes(6)), get("/account/keys")).getStatus()).isEqualTo(403);
		assertThat(Handlers.runs()).isEqualTo(runs);
	}

	private static MockHttpSession session(String role, Duration age) {
		GrantedAuthority password = FactorGrantedAuthority.withAuthority(FactorGrantedAuthority.PASSWORD_AUTHORITY)
			.issuedAt(Instant.now().minus(age))
			.build();
		MockHttpSession session = new MockHttpSession();
		session.setAttribute(HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY,
				new SecurityContextImpl(UsernamePasswordAuthenticationToken.authenticated("user", null,
						List.of(new SimpleGrantedAuthority(role), password))));
		return session;
	}

	private static MockHttpServletResponse send(MockHttpSession session, MockHttpServletRequestBuilder request)
			throws Exception {
		return app.mvc().perform(request.session(session).accept("text/html")).andReturn().getResponse();
	}

	@Component("login")
	static class Login {

		public AuthorizationManager<Object> within(int minutes) {
			return AllRequiredFactorsAuthorizationManager.builder()
				.requireFactor((factor) -> factor.passwordAuthority().validDuration(Duration.ofMinutes(minutes)))
				.build();
		}

	}

	@RestController
	static class AccountController {

		@AuthorizeRequest("hasRole('USER')")
		@GetMapping("/account")
		String account() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('USER') and @login.within(5)")
		@GetMapping("/account/keys")
		String keys() {
			return Handlers.ran();
		}

	}

	static class Chain {

		@Bean
		SecurityFilterChain formLogin(HttpSecurity http) {
			return http.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.formLogin(Customizer.withDefaults())
				.build();
		}

	}

}
