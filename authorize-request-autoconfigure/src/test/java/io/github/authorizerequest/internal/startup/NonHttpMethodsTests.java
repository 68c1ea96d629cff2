package io.github.authorizerequest.internal.startup;

import java.util.List;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.server.ServerEndpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.graphql.data.federation.EntityMapping;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.MutationMapping;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SchemaMapping;
import org.springframework.graphql.data.method.annotation.SubscriptionMapping;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.rsocket.annotation.ConnectMapping;
import org.springframework.messaging.rsocket.service.RSocketExchange;
import org.springframework.messaging.simp.annotation.SubscribeMapping;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Controller;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.socket.handler.TextWebSocketHandler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class NonHttpMethodsTests {

	@Test
	void refusesEachKindUnderAClassRule() {
		assertThat(App.of(Mixed.class, Enabled.class).refusal()).startsWith("11 @")
			.contains("Mixed#query (@QueryMapping)\n    hasRole('ADMIN')\n    the rule on Pages is enforced on HTTP",
					"#mutation (@MutationMapping)", "#subscription (@SubscriptionMapping)", "#field (@SchemaMapping)",
					"#batch (@BatchMapping)", "#entity (@EntityMapping)", "#message (@MessageMapping)",
					"#subscribe (@SubscribeMapping)", "#connect (@ConnectMapping)", "#exchange (@RSocketExchange)",
					"#inherited (@QueryMapping)");
	}

	@Test
	void refusesARuleThatAnHttpHandlerOnlyShares() {
		assertThat(App.of(Both.class, Shares.class, OnlyHttp.class, OnlyQuery.class, Declared.class).refusal())
			.startsWith("4 @")
			.contains("Both#both (@QueryMapping)", "Shares#query (@QueryMapping)", "Api#inherited (@QueryMapping)",
					"OnlyQuery#query\n    denyAll\n    this method is not a handler");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void acceptsWhatMethodSecurityGuardsOrTheRuleLeavesOpen(boolean lazy) {
		try (App app = App.of(Guarded.class, Scoped.class, Open.class, Enabled.class)
			.with("spring.main.lazy-initialization=" + lazy)
			.start()) {
			app.guards("/pages", "ADMIN", "USER");
			int runs = Handlers.runs();
			SecurityContextHolder.getContext().setAuthentication(HeaderLogin.caller("USER"));
			assertThatExceptionOfType(AccessDeniedException.class).isThrownBy(app.bean(Guarded.class)::query);
			assertThat(Handlers.runs()).isEqualTo(runs);
		}
		finally {
			SecurityContextHolder.clearContext();
		}
	}

	@Test
	void refusesMethodSecurityThatGuardsNothing() {
		assertThat(App.of(Guarded.class).refusal()).contains("Guarded#query", "there is no @EnableMethodSecurity");
		assertThat(App.of(Seeming.class, Enabled.class).refusal()).startsWith("3 @")
			.contains("the method is final", "securedEnabled", "the method runs first");
	}

	@Test
	void refusesOtherKindsOfHandlerUnderAControllersRule() {
		assertThat(App
			.of(OnlyHttp.class, Export.class, Legacy.class, Function.class, Raw.class, Socket.class, AlsoExport.class,
					Operations.class)
			.refusal()).startsWith("7 @")
			.contains("Export#handleRequest (HttpRequestHandler)", "Legacy#handleRequest (Controller)",
					"Function#handle (HandlerFunction)", "Raw#service (Servlet)",
					"Socket#handleMessage (WebSocketHandler)", "AlsoExport#handleRequest",
					"Operations#read (@ReadOperation)");
	}

	@Test
	void refusesAServerEndpointWhateverGuardsItsBean() {
		assertThat(App.of(Chat.class, Enabled.class).refusal()).startsWith("2 @")
			.contains("Chat#open (@OnOpen)", "Chat#message (@OnMessage)", "the server makes its own");
	}

	@Test
	void acceptsAnotherKindOfHandlerThatIsGuardedOrOpen() {
		try (App app = App.of(OnlyHttp.class, GuardedExport.class, OpenExport.class, Enabled.class).start()) {
			app.guards("/export", "ADMIN", "USER");
			app.allows(App.ANONYMOUS, "/open-export");
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { LazyBooks.class, FactoryBooks.class })
	void aClassThatShowsLateIsNotCreatedWithAnUnguardedQuery(Class<?> books) {
		try (App app = App.of(books).withBean("maker", Supplier.class, RuledBooks::new).start()) {
			assertThatException().isThrownBy(() -> app.bean(Books.class))
				.withStackTraceContaining("RuledBooks#inherited (@QueryMapping)");
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { LazyBooks.class, FactoryBooks.class })
	void aClassThatShowsLateMayGuardItsQuery(Class<?> books) {
		try (App app = App.of(books, Enabled.class).withBean("maker", Supplier.class, GuardedBooks::new).start()) {
			app.guards("/books", "ADMIN", "USER");
		}
	}

	@EnableMethodSecurity
	static class Enabled {

	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	static class Pages {

		@GetMapping("/pages")
		String pages() {
			return Handlers.ran();
		}

	}

	interface Queries {

		@QueryMapping
		void inherited();

	}

	@RequestScope
	static class Mixed extends Pages implements Queries {

		@QueryMapping
		void query() {
		}

		@MutationMapping
		void mutation() {
		}

		@SubscriptionMapping
		void subscription() {
		}

		@SchemaMapping
		void field() {
		}

		@BatchMapping
		void batch(List<String> keys) {
		}

		@EntityMapping
		void entity() {
		}

		@MessageMapping("/message")
		void message() {
		}

		@SubscribeMapping("/subscribe")
		void subscribe() {
		}

		@ConnectMapping
		void connect() {
		}

		@RSocketExchange
		void exchange() {
		}

		@Override
		public void inherited() {
		}

	}

	@RestController
	static class Both {

		@AuthorizeRequest("denyAll")
		@GetMapping("/both")
		@QueryMapping
		void both() {
		}

	}

	@Controller
	@AuthorizeRequest("hasRole('ADMIN')")
	abstract static class Admin {

	}

	static class Shares extends Admin {

		@QueryMapping
		void query() {
		}

	}

	static class OnlyHttp extends Admin {

		@GetMapping("/http")
		void http() {
		}

	}

	@Controller
	static class OnlyQuery {

		@AuthorizeRequest("denyAll")
		@QueryMapping
		void query() {
		}

	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	interface Api extends Queries {

		@GetMapping("/api")
		default void http() {
		}

	}

	static class Declared {

		@Bean
		@RequestScope
		Api api() {
			return Handlers::ran;
		}

	}

	static class Guarded extends Pages {

		@PreAuthorize("hasRole('ADMIN')")
		@QueryMapping
		String query() {
			return Handlers.ran();
		}

	}

	@RequestScope
	@PreAuthorize("hasRole('ADMIN')")
	static class Scoped extends Admin {

		@GetMapping("/scoped")
		void http() {
		}

		@MessageMapping("/message")
		void message() {
		}

	}

	@RestController
	@AuthorizeRequest("permitAll")
	static class Open {

		@GetMapping("/open")
		void http() {
		}

		@QueryMapping
		void query() {
		}

	}

	static class Seeming extends Pages {

		@PreAuthorize("hasRole('ADMIN')")
		@QueryMapping
		final void unreachable() {
		}

		@Secured("ROLE_ADMIN")
		@QueryMapping
		void notEnabled() {
		}

		@PostAuthorize("hasRole('ADMIN')")
		@MutationMapping
		void tooLate() {
		}

	}

	static class Export extends Admin implements HttpRequestHandler {

		@Override
		public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
			Handlers.ran();
		}

	}

	static class AlsoExport extends Pages implements HttpRequestHandler {

		@Override
		public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
		}

	}

	@Controller("/export")
	static class GuardedExport extends Export {

		@Override
		@PreAuthorize("hasRole('ADMIN')")
		public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
			Handlers.ran();
		}

	}

	@Controller("/open-export")
	static class OpenExport extends Open implements HttpRequestHandler {

		@Override
		public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
			Handlers.ran();
		}

	}

	static class Legacy extends Admin implements org.springframework.web.servlet.mvc.Controller {

		@Override
		public ModelAndView handleRequest(HttpServletRequest request, HttpServletResponse response) {
			return null;
		}

	}

	static class Function extends Admin implements HandlerFunction<ServerResponse> {

		@Override
		public ServerResponse handle(ServerRequest request) {
			return null;
		}

	}

	@Endpoint(id = "operations")
	static class Operations extends Admin {

		@ReadOperation
		String read() {
			return "";
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	@Controller
	@SuppressWarnings("serial")
	static class Raw extends HttpServlet {

		@GetMapping("/raw")
		void http() {
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	@Controller
	static class Socket extends TextWebSocketHandler {

		@GetMapping("/socket")
		void http() {
		}

	}

	@ServerEndpoint("/chat")
	@PreAuthorize("hasRole('ADMIN')")
	static class Chat extends Pages {

		@OnOpen
		public void open() {
		}

		@OnMessage
		public void message(String text) {
		}

	}

	@RestController
	interface Books extends Queries {

		@GetMapping("/books")
		String books();

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class RuledBooks implements Books {

		@Override
		public String books() {
			return Handlers.ran();
		}

		@Override
		public void inherited() {
		}

	}

	static class GuardedBooks extends RuledBooks {

		@Override
		@PreAuthorize("hasRole('ADMIN')")
		public void inherited() {
		}

	}

	static class LazyBooks {

		@Bean
		@Lazy
		Books books(BeanFactory beans) {
			return (Books) beans.getBean("maker", Supplier.class).get();
		}

	}

	static class FactoryBooks implements FactoryBean<Books> {

		@Autowired
		BeanFactory beans;

		@Override
		public Books getObject() {
			return new LazyBooks().books(this.beans);
		}

		@Override
		public Class<?> getObjectType() {
			return Books.class;
		}

	}

}
