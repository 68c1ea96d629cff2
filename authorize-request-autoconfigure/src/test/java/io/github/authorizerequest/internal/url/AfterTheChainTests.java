package io.github.authorizerequest.internal.url;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import jakarta.annotation.PreDestroy;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpoint;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.web.servlet.support.ErrorPageFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

/**
 * What happens between the chain and the handler to a request that
 * {@code annotatedHandlers()} has let through.
 */
class AfterTheChainTests {

	@ParameterizedTest
	@ValueSource(strings = { "websocket", "WebSocket", "h2c, websocket", "h2c\r\nUpgrade: websocket" })
	void aWebSocketHandshakeIsLeftToTheNextUrlRule(String upgrade) throws IOException {
		try (App app = App.of(MatcherFixtures.Chain.class, Named.class, Sockets.class).serve()) {
			assertThat(handshake(app, upgrade, "")).contains("401");
			assertThat(handshake(app, upgrade, "X-Caller: USER\r\n")).contains("101");
			app.guards("/chat", "ADMIN", "USER");
		}
	}

	@Test
	void aHandshakesHeaderDoesNotEscapeAMatcherThatRestricts() throws IOException {
		try (App app = App.of(Restricting.class, MatcherFixtures.CatchAllPage.class).serve()) {
			app.guards("/chat", "USER", App.ANONYMOUS);
			int runs = Handlers.runs();
			assertThat(handshake(app, "websocket", "")).contains("401");
			assertThat(Handlers.runs()).isEqualTo(runs);
		}
	}

	@Test
	void anotherUpgradeStillMatches() throws IOException {
		try (App app = App.of(MatcherFixtures.Chain.class, MatcherFixtures.CatchAllPage.class).serve()) {
			assertThat(handshake(app, "h2c", "")).contains("200");
		}
	}

	private static String handshake(App app, String upgrade, String more) throws IOException {
		try (Socket socket = new Socket("127.0.0.1", app.port())) {
			socket.setSoTimeout(30_000);
			socket.getOutputStream()
				.write(("GET /chat HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: " + upgrade
						+ "\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n" + more
						+ "\r\n")
					.getBytes(StandardCharsets.US_ASCII));
			return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII))
				.readLine();
		}
	}

	@Test
	void aPromiseEndsWithTheIncludeThatItWasMadeFor() {
		try (App app = App.of(MatcherFixtures.Chain.class, Page.class).serve()) {
			assertThat(app.send("MANAGER", "/page").body()).isEqualTo("reports;plain;");
			assertThat(app.send("USER", "/page")).extracting(Reply::body, Reply::runs).containsExactly("plain;", 1);
		}
	}

	@Test
	void aPromiseDoesNotBindTheErrorPageOfAWar() {
		try (App app = App.of(War.class, Reports.class).serve()) {
			assertThat(app.stops(429, App.ANONYMOUS, "/reports", "X-Limit", "reached").body())
				.contains("Too Many Requests");
			app.guards("/reports", "MANAGER", App.ANONYMOUS);
		}
	}

	@Test
	void aRequestScopedControllerIsFoundWithoutBootsRequestFilter() {
		try (App app = App.of(MatcherFixtures.Chain.class, Scoped.class, OwnMvc.class).serve()) {
			app.allows(App.ANONYMOUS, "/open");
			app.guards("/closed", "MANAGER", "USER");
			Awaitility.await().until(() -> Scoped.ALIVE.get() == 0);
		}
	}

	@RestController
	static class Named {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/{name}")
		String named() {
			return Handlers.ran();
		}

	}

	static class Restricting {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/error")
					.permitAll()
					.requestMatchers(rules.annotatedHandlers())
					.authenticated()
					.anyRequest()
					.permitAll())
				.build();
		}

	}

	@ServerEndpoint("/chat")
	public static class Chat {

	}

	static class Sockets {

		@Bean
		SmartInitializingSingleton sockets(ServletContext server) {
			return () -> assertThatNoException()
				.isThrownBy(() -> ((ServerContainer) server.getAttribute(ServerContainer.class.getName()))
					.addEndpoint(Chat.class));
		}

	}

	@RestController
	static class Page {

		@GetMapping("/page")
		void page(HttpServletRequest request, HttpServletResponse response) throws Exception {
			request.getRequestDispatcher("/reports").include(request, response);
			request.getRequestDispatcher("/plain").include(request, response);
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/reports")
		String reports() {
			return Handlers.ran("reports;");
		}

		@GetMapping("/plain")
		String plain() {
			return Handlers.ran("plain;");
		}

	}

	/**
	 * Boot gives a WAR this filter, which forwards to the error page.
	 */
	static class War {

		@Bean
		ErrorPageFilter errorPageFilter() {
			return new ErrorPageFilter();
		}

		@Bean
		Filter limit() {
			return (request, response, chain) -> {
				if (((HttpServletRequest) request).getHeader("X-Limit") == null) {
					chain.doFilter(request, response);
				}
				else {
					((HttpServletResponse) response).sendError(429);
				}
			};
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/error")
					.permitAll()
					.requestMatchers(rules.annotatedHandlers())
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

	}

	@EnableWebMvc
	static class OwnMvc {

	}

	@RestController
	@Scope("request")
	static class Scoped {

		static final AtomicInteger ALIVE = new AtomicInteger();

		Scoped() {
			ALIVE.incrementAndGet();
		}

		@PreDestroy
		void destroy() {
			ALIVE.decrementAndGet();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/closed")
		String closed() {
			return Handlers.ran();
		}

	}

}
