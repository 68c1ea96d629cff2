package io.github.authorizerequest.internal.startup;

import java.net.HttpURLConnection;
import java.net.URI;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.web.annotation.RestControllerEndpoint;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.service.annotation.GetExchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/**
 * Rules on beans that no mapping of the main servlet shows: which are mistakes.
 */
@SuppressWarnings("removal")
class StrayRuleTests {

	@Test
	void aClientsFallbackAnUnexposedEndpointAndAProxyByInterfacesAreNoMistakes() {
		try (App app = App.of(Client.class, Fallback.class, Tools.class, ScopedPages.class).start()) {
			app.guards("/pages", "ADMIN", "USER");
			app.stops(404, "ADMIN", "/stock");
		}
	}

	@Test
	void aDecoratorIsNoMistakeWhereItsClientIsNoBean() {
		for (Stock decorator : new Stock[] { new Caching(new Fallback()), new Deferring(Fallback::new) }) {
			try (App app = App.of(Fallback.class).withBean("decorator", Stock.class, decorator).start()) {
				app.stops(404, "ADMIN", "/stock");
			}
		}
	}

	@Test
	void rulesThatAreNoServersAreStillRefused() {
		assertThat(App.of(Client.class, FallbackWithRule.class, UntidyTools.class, Operations.class, Unmapped.class)
			.withBean("audit", Ledger.class, new Auditing(null))
			.refusal()).startsWith("5 @")
			.contains("FallbackWithRule#count", "UntidyTools#helper", "Operations#read", "Unmapped#run", "Ledger#post");
		assertThat(App.of(Fallback.class).refusal()).contains("Stock#count", "Fallback is not a controller");
	}

	@Test
	void whereNothingIsEnforcedAClientExcusesNoController() {
		try (var context = new AnnotationConfigApplicationContext(Client.class, Fallback.class)) {
			StrayAnnotations.refuseAll(context.getBeanFactory(), "reactive");
			context.register(StockController.class);
			assertThatIllegalStateException()
				.isThrownBy(() -> StrayAnnotations.refuseAll(context.getBeanFactory(), "reactive"))
				.withMessageContaining("Stock#count");
		}
	}

	@Test
	void anEndpointOnAManagementPortIsGuarded() throws Exception {
		try (App app = App.of(Tools.class)
			.with("management.server.port=0", "management.server.address=127.0.0.1",
					"management.endpoints.web.exposure.include=tools")
			.serveAll()) {
			int runs = Handlers.runs();
			assertThat(manage(app, "USER")).isEqualTo(403);
			assertThat(Handlers.runs()).isEqualTo(runs);
			assertThat(manage(app, "ADMIN")).isEqualTo(200);
			assertThat(Handlers.runs()).isEqualTo(runs + 1);
		}
	}

	private static int manage(App app, String caller) throws Exception {
		String port = app.context().getEnvironment().getProperty("local.management.port");
		HttpURLConnection connection = (HttpURLConnection) URI
			.create("http://127.0.0.1:" + port + "/actuator/tools/run")
			.toURL()
			.openConnection();
		connection.setRequestProperty("X-Caller", caller);
		return connection.getResponseCode();
	}

	@AuthorizeRequest("authenticated")
	interface Internal {

	}

	interface Stock extends Internal {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetExchange("/stock")
		default int count() {
			return 0;
		}

	}

	static class Client {

		@Bean
		Stock stock() {
			return ProxyFactory.getProxy(Stock.class, (MethodInterceptor) (call) -> 1);
		}

	}

	static class Fallback implements Stock {

	}

	record Caching(Stock client) implements Stock {
	}

	record Deferring(Supplier<Stock> client) implements Stock {
	}

	static class FallbackWithRule implements Stock {

		@Override
		@AuthorizeRequest("denyAll")
		public int count() {
			return 0;
		}

	}

	@RestController
	static class StockController implements Stock {

	}

	interface Ledger {

		@AuthorizeRequest("denyAll")
		default void post() {
		}

	}

	record Auditing(Ledger ledger) implements Ledger {
	}

	@RestControllerEndpoint(id = "tools")
	@AuthorizeRequest("denyAll")
	static class Tools {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/run")
		String run() {
			return Handlers.ran();
		}

	}

	static class UntidyTools extends Tools {

		@AuthorizeRequest("denyAll")
		void helper() {
		}

	}

	@Endpoint(id = "operations")
	static class Operations {

		@AuthorizeRequest("denyAll")
		@ReadOperation
		String read() {
			return "";
		}

	}

	@RestController
	interface Pages {

		@GetMapping("/pages")
		String pages();

	}

	@RequestScope(proxyMode = ScopedProxyMode.INTERFACES)
	static class ScopedPages implements Pages {

		@Override
		@AuthorizeRequest("hasRole('ADMIN')")
		public String pages() {
			return Handlers.ran();
		}

	}

	/**
	 * Its proxy shows Spring MVC no controller.
	 */
	@RestController
	@RequestScope(proxyMode = ScopedProxyMode.INTERFACES)
	static class Unmapped implements Runnable {

		@Override
		@AuthorizeRequest("denyAll")
		@GetMapping("/unmapped")
		public void run() {
		}

	}

}
