package io.github.authorizerequest.internal.startup;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.enforce.VariableFixtures;
import io.github.authorizerequest.internal.handlers.UnannotatedFixtures;
import io.github.authorizerequest.internal.rule.ExpressionFixtures;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static io.github.authorizerequest.internal.startup.LateHandlers.register;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

@ExtendWith(OutputCaptureExtension.class)
class StartupTests {

	private static final String MESSAGE = String.join("\n", "2 @AuthorizeRequest rules cannot be enforced:", "",
			"OrderController#cancel (DELETE /orders/{id})", "    hasRol('ADMIN') or @orders.owns(#id)",
			"    ^^^^^^ no such function; did you mean hasRole?", "", "OrderController#show (GET /orders/{id})",
			"    @orders.owns(#orderId)", "                 ^^^^^^^^ no such variable; this handler has #id");

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void reportsAllProblemsAtOnce(boolean lazy, CapturedOutput output) {
		assertThat(
				App.of(OrderController.class, Orders.class).with("spring.main.lazy-initialization=" + lazy).refusal())
			.isEqualTo(MESSAGE);
		assertThat(output).contains("APPLICATION FAILED TO START", MESSAGE, "Correct each of them")
			.doesNotContain("\tat ");
	}

	@Test
	void aMistakeInAChildContextStopsTheServer() {
		Throwable failure = catchThrowable(() -> SecondServlet
			.addTo(App.of(Orders.class).with("spring.main.lazy-initialization=true"), OrderController.class)
			.serve());
		assertThat(failure).hasMessage(MESSAGE);
	}

	@Test
	void aChildContextThatStartsLaterIsCheckedThen() {
		try (App app = App.of(Orders.class).start()) {
			AnnotationConfigWebApplicationContext child = new AnnotationConfigWebApplicationContext();
			child.setParent(app.context());
			child.register(RequestMappingHandlerMapping.class, OrderController.class);
			assertThatIllegalStateException().isThrownBy(child::refresh).withMessage(MESSAGE);
		}
	}

	@Test
	void aServletsDefaultMappingsAreCheckedAndGuarded() {
		AnnotationConfigWebApplicationContext child = new AnnotationConfigWebApplicationContext();
		child.register(Reports.class);
		DispatcherServlet servlet = new DispatcherServlet(child);
		servlet.setDetectAllHandlerMappings(false);
		ServletRegistrationBean<DispatcherServlet> registration = new ServletRegistrationBean<>(servlet, "/second/*");
		registration.setName("second");
		try (App app = App.of().withBean("second", ServletRegistrationBean.class, registration).serve()) {
			app.guards("/second/reports", "MANAGER", "USER");
		}
	}

	@Test
	void aParentContextIsCheckedToo() {
		try (GenericApplicationContext parent = new AnnotationConfigApplicationContext(MisplacedService.class)) {
			assertThat(App.of().withInitializer((context) -> context.setParent(parent)).refusal())
				.contains("MisplacedService#work");
		}
	}

	@Test
	void aChildContextStopsWithTheApplication() {
		ConfigurableApplicationContext child;
		try (App app = SecondServlet.addTo(App.of(), Reports.class).start()) {
			child = (ConfigurableApplicationContext) app.bean(Dispatchers.class)
				.ready()
				.stream()
				.filter((each) -> each.name().equals("second"))
				.findFirst()
				.orElseThrow()
				.context();
			assertThat(child.isActive()).isTrue();
		}
		assertThat(child.isActive()).isFalse();
	}

	@Test
	void aMistakeInAUrlRuleStopsALazyApplication() {
		assertThat(App.of(ExpressionFixtures.Security.class)
			.with("rule=hasRol('A')", "spring.main.lazy-initialization=true")
			.refusal()).contains("URL rule access(\"${rule}\")", "hasRol('A')");
	}

	@Test
	void checkingCreatesNoBeanThatARuleNames() {
		try (App app = App.of(Good.class, Orders.class).with("spring.main.lazy-initialization=true").start()) {
			assertThat(app.context().getBeanFactory().getSingletonNames()).doesNotContain("orders", "good");
			app.allows("A", "/good/1");
			app.denies("A", "/good/2");
		}
	}

	@Test
	void refusesRulesThatWouldNeverBeEnforced() {
		assertThat(App.of(Misplaced.class, MisplacedService.class, Empty.class).refusal()).startsWith("4 @")
			.contains("Empty has no HTTP handler", "Misplaced#helper\n    denyAll\n    this method is not a handler",
					"MisplacedService\n    denyAll\n    MisplacedService is not a controller",
					"MisplacedService#work\n");
	}

	@Test
	void refusesARuleOnAProxiedService() {
		assertThat(App.of()
			.withBean("service", Object.class, new ProxyFactory(new MisplacedService()).getProxy())
			.refusal()).contains("MisplacedService#work");
	}

	@Test
	void refusesARuleOnAnInterfaceThatNoClientOrControllerUses() {
		assertThat(App.of(RemoteService.class)
			.withBean("repository", Object.class,
					ProxyFactory.getProxy(Repository.class,
							(org.aopalliance.intercept.MethodInterceptor) (call) -> null))
			.refusal()).contains("Remote#call", "Repository#save");
	}

	@Test
	void aGeneratedClientOfAGuardedInterfaceIsNoMistake() {
		Object client = new ProxyFactory(Remote.class, (org.aopalliance.intercept.MethodInterceptor) (call) -> null)
			.getProxy();
		try (App app = App.of(Reports.class)
			.withBean("client", Remote.class, (Remote) client)
			.withInitializer((context) -> context.registerBean("template", MisplacedService.class,
					(definition) -> ((AbstractBeanDefinition) definition).setAbstract(true)))
			.start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void refusesAMappingWithoutTheInterceptor() {
		WebMvcRegistrations deaf = new WebMvcRegistrations() {
			@Override
			public RequestMappingHandlerMapping getRequestMappingHandlerMapping() {
				return new RequestMappingHandlerMapping() {
					@Override
					protected void detectMappedInterceptors(List<HandlerInterceptor> interceptors) {
					}
				};
			}
		};
		assertThat(App.of(Reports.class, UnannotatedFixtures.Forgotten.class)
			.withBean("deaf", WebMvcRegistrations.class, deaf)
			.refusal()).startsWith("1 @").contains("Reports#reports (GET /reports)", "lacks the interceptor");
		assertThat(App.of(UnannotatedFixtures.Forgotten.class)
			.withBean("deaf", WebMvcRegistrations.class, deaf)
			.with("authorize-request.unannotated=deny")
			.refusal()).contains("lacks the interceptor");
	}

	@Test
	void refusesARoleThatIsNotKnown() {
		assertThat(App.of(Reports.class).with("authorize-request.known-roles=MANAGERS, USER").refusal())
			.contains("did you mean MANAGERS?");
	}

	@Test
	void aLateHandlerIsCheckedAndEnforcedOnFirstUse(CapturedOutput output) {
		try (App app = App.of(Orders.class).start()) {
			register(app, "/other/{tenant}", new VariableFixtures.Tenants(), "declared");
			register(app, "/late/{tenant}", new VariableFixtures.Tenants(), "undeclared");
			register(app, "/broken/{id}", new OrderController(), "cancel");
			app.guards("/late/bob", "bob as -", "alice as -");
			app.denies("ADMIN", "/broken/1");
			app.denies("ADMIN", "/broken/1");
			assertThat(output).containsOnlyOnce("did you mean hasRole?")
				.contains("OrderController#cancel (* /broken/{id})");
			register(app, "/later", new VariableFixtures.Tenants(), "undeclared");
			app.denies("bob as -", "/later");
		}
	}

	@Component("orders")
	static class Orders {

		public boolean owns(long id) {
			return id == 1;
		}

	}

	@RestController
	static class OrderController {

		@AuthorizeRequest("hasRol('ADMIN') or @orders.owns(#id)")
		@DeleteMapping("/orders/{id}")
		String cancel(@PathVariable long id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@orders.owns(#orderId)")
		@GetMapping("/orders/{id}")
		void show(@PathVariable long id) {
		}

	}

	@RestController("good")
	static class Good {

		@AuthorizeRequest("@orders.owns(#id)")
		@GetMapping("/good/{id}")
		String show(@PathVariable long id) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Misplaced {

		@AuthorizeRequest("denyAll")
		void helper() {
		}

	}

	@RestController
	@AuthorizeRequest("denyAll")
	static class Empty {

	}

	@Service
	@AuthorizeRequest("denyAll")
	static class MisplacedService implements Cloneable {

		@AuthorizeRequest("denyAll")
		public void work() {
		}

	}

	@Service
	static class RemoteService implements Remote {

		@Override
		public String call() {
			return "";
		}

	}

	interface Repository {

		@AuthorizeRequest("denyAll")
		void save();

	}

	interface Remote {

		@AuthorizeRequest("denyAll")
		@GetExchange("/remote")
		String call();

	}

}
