package io.github.authorizerequest.internal.servlet;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.autoconfigure.AuthorizeRequestAutoConfiguration;
import io.github.authorizerequest.internal.map.Maps;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletRegistration;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.access.vote.RoleVoter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * Dispatchers besides Boot's own: when they start, and how they are checked.
 */
@ExtendWith(OutputCaptureExtension.class)
class OtherServletsTests {

	private static final String UNREACHED = "rules may not be enforced in the servlet 'second'";

	@ParameterizedTest
	@CsvSource({ "REGISTRATION,true,true", "REGISTRATION,false,true", "REGISTRATION,true,false",
			"REGISTRATION,false,false", "BEAN,true,true", "ADDED,true,true" })
	void aSecondServletKnowsThePortAndStartsAndStopsOnce(Way way, boolean enabled, boolean withRule,
			CapturedOutput output) {
		Counting servlet = withRule ? new Counting(Port.class, Reports.class) : new Counting(Port.class);
		try (App app = way.add(App.of(), servlet).with("authorize-request.enabled=" + enabled).serve()) {
			assertThat(servlet.calls).isEqualTo(enabled ? List.of("init") : List.of());
			assertThat(app.allows("USER", "/second/port").body()).isEqualTo(String.valueOf(app.port()));
			assertThat(app.rules().accessMap().routes()).extracting(AccessMap.Route::path).contains("/second/port");
			if (withRule) {
				app.allows(enabled ? "MANAGER" : "USER", "/second/reports");
			}
			if (withRule && enabled) {
				app.denies("USER", "/second/reports");
			}
		}
		assertThat(servlet.calls).containsExactly("init", "destroy");
		assertThat(output).doesNotContain(UNREACHED, "did not start");
	}

	@Test
	void withoutAServerItStartsAndStopsOnceToo() {
		Counting servlet = new Counting(Reports.class);
		Way.REGISTRATION.add(App.of(), servlet).start().close();
		assertThat(servlet.calls).containsExactly("init", "destroy");
	}

	@ParameterizedTest
	@EnumSource
	void aFaultyRuleStopsStartUp(Way way) {
		Counting servlet = new Counting(Port.class, Faulty.class);
		assertThatException().isThrownBy(way.add(App.of(), servlet)::serve)
			.withMessageContainingAll("Faulty#faulty", "did you mean hasRole?");
		assertThat(servlet.calls).containsExactly("init", "destroy");
	}

	@Test
	void aFaultyRuleStopsStartUpWhenTheServerLoadsTheServletItself() {
		ServletRegistrationBean<?> registration = new ServletRegistrationBean<>(new Counting(Faulty.class),
				"/second/*");
		registration.setLoadOnStartup(1);
		assertThatException()
			.isThrownBy(App.of().withBean("second", ServletRegistrationBean.class, registration)::serve)
			.withMessageContaining("Faulty#faulty");
	}

	@Test
	@SuppressWarnings("deprecation")
	void aRuleOfASecondServletNeedsAFitManager() {
		assertThat(SecondServlet.addTo(App.of(), Reports.class)
			.withBean("manager", AccessDecisionManager.class, new AffirmativeBased(List.of(new RoleVoter())))
			.refusal()).contains("does not support @AuthorizeRequest rules");
	}

	@Test
	void aStrayRuleOfTheRootIsStillRefused() {
		assertThat(SecondServlet.addTo(App.of(Service.class)).refusal()).contains("Service#work");
	}

	@Test
	void aServletThatFailsForAnotherReasonDoesNotStopTheApplication(CapturedOutput output) {
		try (App app = SecondServlet.addTo(App.of(Reports.class), Broken.class).serve()) {
			app.guards("/reports", "MANAGER", "USER");
			assertThat(Maps.reach(app.rules().accessMap(), "/reports")).isEqualTo("MANAGER");
			claimsNothingOfTheSecond(app);
			assertThat(output).contains("The servlet 'second' did not start");
		}
	}

	@Test
	void anAddedServletWhoseContextHasNoParentIsNamed(CapturedOutput output) {
		try (App app = added((servletContext) -> {
			AnnotationConfigWebApplicationContext orphan = context(Reports.class);
			orphan.setServletContext(servletContext);
			orphan.refresh();
			return new DispatcherServlet(orphan);
		}, App.of()).serve()) {
			assertThat(output).contains(UNREACHED);
			claimsNothingOfTheSecond(app);
		}
	}

	private static void claimsNothingOfTheSecond(App app) {
		assertThat(app.rules().accessMap().routes()).filteredOn((route) -> route.path().startsWith("/second"))
			.singleElement()
			.satisfies((route) -> assertThat(route.access().values()).extracting(AccessMap.Access::verdict)
				.containsOnly(AccessMap.Verdict.DEPENDS));
	}

	@ParameterizedTest
	@CsvSource({ "true,true", "true,false", "false,true" })
	void aSecondServletMayNeedWhatARunnerOrAListenerLoads(boolean enabled, boolean byRunner) {
		try (App app = SecondServlet
			.addTo(App.of(Catalog.class, byRunner ? Runner.class : Listener.class), NeedsCatalog.class, Reports.class)
			.with("authorize-request.enabled=" + enabled)
			.serve()) {
			app.allows("USER", "/second/catalog");
			app.allows("MANAGER", "/second/reports");
			if (enabled) {
				app.denies("USER", "/second/reports");
			}
		}
	}

	@Test
	void whereNothingIsEnforcedOnlyTheMapStartsAServlet() {
		Counting servlet = new Counting(Reports.class);
		try (App app = Way.REGISTRATION.add(App.of(), servlet).with("authorize-request.enabled=false").start()) {
			assertThat(servlet.calls).isEmpty();
			assertThat(app.rules().accessMap().routes()).extracting(AccessMap.Route::path).contains("/second/reports");
		}
	}

	@ParameterizedTest
	@EnumSource
	void aRunnerMayAskForTheMap(Way way) {
		List<AccessMap.Route> routes = new ArrayList<>();
		asking(way.add(App.of(), new Counting(Reports.class)), (rules) -> routes.addAll(rules.accessMap().routes()))
			.serve()
			.close();
		assertThat(routes).extracting(AccessMap.Route::path).contains("/second/reports");
	}

	@ParameterizedTest
	@EnumSource
	void aRunnerMayAskAboutALink(Way way) {
		List<Boolean> answers = new ArrayList<>();
		asking(way.add(App.of(), new Counting(Reports.class)), (rules) -> Stream.of("USER", "MANAGER")
			.forEach((caller) -> answers.add(rules.canAccess(HeaderLogin.caller(caller), "GET", "/second/reports"))))
			.serve()
			.close();
		assertThat(answers).containsExactly(false, true);
	}

	@Test
	void aFaultyRuleStopsStartUpThoughARunnerSwallowsIt() {
		assertThat(asking(SecondServlet.addTo(App.of(), Faulty.class), (rules) -> catchThrowable(rules::accessMap))
			.refusal()).contains("Faulty#faulty");
	}

	@Test
	void anUnguardedQueryOfTheRootDoesNotWaitForTheRunners() {
		List<Object> ran = new ArrayList<>();
		assertThat(asking(SecondServlet.addTo(App.of(Query.class)), ran::add).refusal()).contains("Query#query");
		assertThat(ran).isEmpty();
	}

	@Test
	void aContextThatNoApplicationRunsIsCheckedWhenItRefreshes() {
		new WebApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(AuthorizeRequestAutoConfiguration.class))
			.withBean(ServletRegistrationBean.class,
					() -> new ServletRegistrationBean<>(new Counting(Faulty.class), "/second/*"))
			.run((context) -> assertThat(context).getFailure().hasMessageContaining("Faulty#faulty"));
	}

	private static App asking(App app, Consumer<AuthorizeRequestRules> question) {
		return app.withInitializer((context) -> context.registerBean(ApplicationRunner.class,
				() -> (arguments) -> question.accept(context.getBean(AuthorizeRequestRules.class))));
	}

	private static AnnotationConfigWebApplicationContext context(Class<?>... classes) {
		AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
		context.register(Mvc.class);
		context.register(classes);
		return context;
	}

	private static App added(Function<ServletContext, DispatcherServlet> servlet, App app) {
		return app.withBean("adding", ServletContextInitializer.class,
				(context) -> context.addServlet("second", servlet.apply(context)).addMapping("/second/*"));
	}

	enum Way {

		REGISTRATION, BEAN, ADDED;

		App add(App app, DispatcherServlet servlet) {
			return switch (this) {
				case REGISTRATION -> app.withBean("second", ServletRegistrationBean.class,
						new ServletRegistrationBean<>(servlet, "/second/*"));
				case BEAN -> app.withInitializer((context) -> {
					context.getBeanFactory().registerSingleton("instance", List.of(servlet));
					context.registerBean(AsBean.class);
				});
				case ADDED -> added((context) -> servlet, app);
			};
		}

	}

	@SuppressWarnings("serial")
	static class Counting extends DispatcherServlet {

		final List<String> calls = new ArrayList<>();

		Counting(Class<?>... classes) {
			super(context(classes));
		}

		@Override
		public void init(ServletConfig config) throws ServletException {
			this.calls.add("init");
			super.init(config);
		}

		@Override
		public void destroy() {
			this.calls.add("destroy");
			super.destroy();
		}

	}

	@Configuration(proxyBeanMethods = false)
	@EnableWebMvc
	static class Mvc {

	}

	@Configuration(proxyBeanMethods = false)
	static class AsBean {

		@Bean(destroyMethod = "")
		@ServletRegistration(urlMappings = "/second/*")
		DispatcherServlet second(BeanFactory beans) {
			return (DispatcherServlet) beans.getBean("instance", List.class).get(0);
		}

	}

	@RestController
	static class Port {

		@Value("${local.server.port}")
		int port;

		@GetMapping("/port")
		String port() {
			return Handlers.ran(this.port);
		}

	}

	@RestController
	static class Faulty {

		@AuthorizeRequest("hasRol('A')")
		@GetMapping("/faulty")
		String faulty() {
			return Handlers.ran();
		}

	}

	static class Service {

		@AuthorizeRequest("denyAll")
		void work() {
		}

	}

	static class Broken {

		Broken() {
			throw new IllegalStateException("No database");
		}

	}

	static class Catalog {

		volatile String name;

	}

	record Runner(Catalog catalog) implements ApplicationRunner {
		@Override
		public void run(ApplicationArguments arguments) {
			this.catalog.name = "loaded";
		}
	}

	record Listener(Catalog catalog) {
		@EventListener(ApplicationReadyEvent.class)
		void load() {
			this.catalog.name = "loaded";
		}
	}

	@RestController
	static class NeedsCatalog {

		NeedsCatalog(Catalog catalog) {
			Objects.requireNonNull(catalog.name, "Not loaded yet");
		}

		@GetMapping("/catalog")
		String catalog() {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest("denyAll")
	static class Query {

		@GetMapping("/query")
		@QueryMapping
		void query() {
		}

	}

}
