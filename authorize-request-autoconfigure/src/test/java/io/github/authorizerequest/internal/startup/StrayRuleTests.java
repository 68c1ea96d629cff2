package io.github.authorizerequest.internal.startup;

import java.net.HttpURLConnection;
import java.net.URI;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.SecondServlet;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.web.annotation.RestControllerEndpoint;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.service.annotation.GetExchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.Mockito.mock;

/**
 * Rules on beans that no mapping of the main servlet shows: which are mistakes.
 */
@SuppressWarnings("removal")
@ExtendWith(OutputCaptureExtension.class)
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

	@Test
	void aMockedClientIsNoMistake() {
		try (App app = App.of(Fallback.class, ScopedPages.class)
			.withBean("stock", Stock.class, mock(Stock.class))
			.start()) {
			app.guards("/pages", "ADMIN", "USER");
		}
		assertThat(App.of().withBean("ledger", Ledger.class, mock(Ledger.class)).refusal()).startsWith("1 @")
			.contains("Ledger#post");
	}

	@ParameterizedTest
	@ValueSource(classes = { ProducedWork.class, PrototypeWork.class })
	void aServiceThatStartUpCreatedIsRefusedHoweverItIsDeclared(Class<?> work) {
		assertThat(App.of(work, Worker.class).refusal()).startsWith("1 @")
			.contains("RuledWork#work", "not a controller");
	}

	@Test
	void aProductThatNoBeanWasGivenIsRefusedToo() {
		assertThat(App.of(ProducedWork.class, Fetching.class).refusal()).contains("RuledWork#work");
	}

	@Test
	void aLazyBeanThatIsDeclaredAsSpringsInterfaceIsNeverCreated() {
		try (App app = App.of(LazyWork.class).start()) {
			assertThatException().isThrownBy(() -> app.context().getBean("work"))
				.withStackTraceContaining("RuledWork#work");
		}
	}

	@Test
	void aProductInAChildContextIsRefusedToo() {
		assertThat(SecondServlet.addTo(App.of(), ProducedWork.class, Worker.class).refusal())
			.contains("RuledWork#work");
	}

	@ParameterizedTest
	@ValueSource(classes = { ProducedWork.class, PrototypeWork.class, ScopedWork.class })
	void aServiceThatShowsLaterIsNeverCreated(Class<?> work, CapturedOutput output) {
		try (App app = App.of(work, Worker.class).with("spring.main.lazy-initialization=true").start()) {
			int runs = Handlers.runs();
			for (int i = 0; i < 2; i++) {
				assertThatException().isThrownBy(() -> app.send("ADMIN", "/work"))
					.withStackTraceContaining("RuledWork is not a controller");
			}
			assertThat(Handlers.runs()).isEqualTo(runs);
			assertThat(output.getAll()).containsOnlyOnce("is refused, now that its class shows")
				.doesNotContain("not eligible");
		}
	}

	@Test
	void aServiceThatShowsLaterInAChildContextIsNeverCreated() {
		try (App app = SecondServlet.addTo(App.of(), ScopedWork.class, Worker.class).serve()) {
			app.stops(500, "ADMIN", "/second/work");
		}
	}

	@Test
	void aServiceThatShowsLaterIsLeftAloneWhereNothingIsEnforced() {
		try (App app = App.of(ScopedWork.class, Worker.class).with("authorize-request.enabled=false").start()) {
			app.allows("USER", "/work");
		}
	}

	@Test
	void aControllerAndAFallbackThatShowLaterAreNoMistakes(CapturedOutput output) {
		try (App app = App.of(Client.class, ShownLater.class).start()) {
			app.guards("/pages", "ADMIN", "USER");
			assertThat(app.context().getBean("fallback")).isInstanceOf(Fallback.class);
			assertThat(output).doesNotContain("is refused", "not eligible");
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

	interface Work {

		String work();

	}

	static class RuledWork implements Work, Aware {

		@Override
		@AuthorizeRequest("denyAll")
		public String work() {
			return Handlers.ran();
		}

	}

	@RestController
	record Worker(Work work) {
		@GetMapping("/work")
		String run() {
			return this.work.work();
		}
	}

	static class ProducedWork {

		@Bean
		FactoryBean<Work> work() {
			return new FactoryBean<>() {
				@Override
				public Work getObject() {
					return new RuledWork();
				}

				@Override
				public Class<?> getObjectType() {
					return Work.class;
				}
			};
		}

	}

	static class PrototypeWork {

		@Bean
		@Scope("prototype")
		Work work() {
			return new RuledWork();
		}

	}

	static class ScopedWork {

		@Bean
		@RequestScope
		Work work() {
			return new RuledWork();
		}

	}

	static class LazyWork {

		@Bean
		@Lazy
		Aware work() {
			return new RuledWork();
		}

	}

	static class Fetching {

		Fetching(BeanFactory beans) {
			beans.getBean(Work.class);
		}

	}

	static class ShownLater {

		@Bean
		@RequestScope
		Pages pages() {
			return new ScopedPages();
		}

		@Bean
		@Lazy
		Object fallback() {
			return new Fallback();
		}

	}

}
