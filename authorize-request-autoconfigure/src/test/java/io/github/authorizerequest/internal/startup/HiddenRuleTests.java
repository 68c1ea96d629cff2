package io.github.authorizerequest.internal.startup;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import net.bytebuddy.ByteBuddy;
import org.junit.jupiter.api.Test;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SimpleBeanTargetSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.stereotype.Controller;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.bind.annotation.GetMapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/**
 * Rules that a proxy, a package's name or the order of start-up could hide from the
 * checks, and beans whose class cannot be told.
 */
class HiddenRuleTests {

	@Test
	void refusesARuleOnARepositoryThatABeanUses() {
		assertThat(App.of(Rest.class, RuledJpa.class, Librarian.class).refusal()).contains("RuledTomes#countBy",
				"use method security");
	}

	@Test
	void refusesARuleOnAnInterfaceThatOnlyAProxyHas() {
		ProxyFactory proxy = new ProxyFactory(new HiddenRuleTests());
		proxy.addInterface(Ledger.class);
		assertThat(App.of().withBean("ledger", Ledger.class, (Ledger) proxy.getProxy()).refusal())
			.contains("Ledger#close");
	}

	@Test
	void checksAnApplicationInSpringsOwnPackage() {
		Class<?> sample = new ByteBuddy().subclass(RuledExport.class)
			.name("org.springframework.samples.petclinic.Export")
			.make()
			.load(getClass().getClassLoader())
			.getLoaded();
		assertThat(App.of().withInitializer((context) -> context.registerBean("/export", sample)).refusal())
			.contains("would pass it by");
	}

	@Test
	void aRefusalIsNotLostWithAsynchronousEvents() {
		assertThatException().isThrownBy(SecondServlet.addTo(App.of(AsyncEvents.class), RuledExport.class)::serve)
			.withStackTraceContaining("would pass it by");
	}

	@Test
	void aSecondServletIsNotOpenWhileRunnersRun() {
		AtomicInteger status = new AtomicInteger();
		App app = SecondServlet.addTo(App.of(), RuledExport.class)
			.withInitializer((context) -> context.registerBean(ApplicationRunner.class, () -> (arguments) -> {
				String port = context.getEnvironment().getProperty("local.server.port");
				HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/second/export"))
					.header("X-Caller", "USER")
					.build();
				status.set(HttpClient.newHttpClient().send(request, BodyHandlers.discarding()).statusCode());
			}));
		int runs = Handlers.runs();
		assertThatException().isThrownBy(app::serve).withStackTraceContaining("would pass it by");
		assertThat(status.get()).isGreaterThanOrEqualTo(400);
		assertThat(Handlers.runs()).isEqualTo(runs);
	}

	@Test
	void aProxyMayNameATargetThatIsRegisteredLater() {
		try (App app = App.of(Plugins.class, Reports.class).start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void aChildMayDefineALazyBeanOfAnAbsentClass() {
		try (App app = App.of().start();
				GenericApplicationContext child = new GenericApplicationContext(app.context())) {
			child.registerBeanDefinition("optional",
					BeanDefinitionBuilder.genericBeanDefinition("com.example.Absent")
						.setLazyInit(true)
						.getBeanDefinition());
			child.refresh();
			assertThat(child.isActive()).isTrue();
		}
	}

	interface Ledger {

		@AuthorizeRequest("denyAll")
		void close();

	}

	@ImportAutoConfiguration({ DataRestAutoConfiguration.class, JacksonAutoConfiguration.class,
			DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class })
	static class Rest {

		@Bean
		PersistenceManagedTypes entities() {
			return PersistenceManagedTypes.of(Tome.class.getName());
		}

	}

	@Entity(name = "Tome")
	static class Tome {

		@Id
		Long id;

	}

	@RepositoryRestResource(path = "tomes")
	public interface RuledTomes extends CrudRepository<Tome, Long> {

		@AuthorizeRequest("hasRole('ADMIN')")
		long countBy();

	}

	@EnableJpaRepositories(considerNestedRepositories = true,
			includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = RuledTomes.class))
	static class RuledJpa {

	}

	record Librarian(RuledTomes tomes) {
	}

	@Controller("/export")
	@AuthorizeRequest("hasRole('ADMIN')")
	public static class RuledExport implements HttpRequestHandler {

		@GetMapping("/exports")
		public void list() {
		}

		@Override
		public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
			Handlers.ran();
		}

	}

	static class AsyncEvents {

		@Bean
		static SimpleApplicationEventMulticaster applicationEventMulticaster() {
			SimpleApplicationEventMulticaster events = new SimpleApplicationEventMulticaster();
			events.setTaskExecutor(new SimpleAsyncTaskExecutor());
			return events;
		}

	}

	static class Plugins {

		@Bean
		Runnable plugin(BeanFactory beans) {
			SimpleBeanTargetSource source = new SimpleBeanTargetSource();
			source.setTargetBeanName("installedLater");
			source.setTargetClass(Runnable.class);
			source.setBeanFactory(beans);
			return ProxyFactory.getProxy(Runnable.class, source);
		}

	}

}
