package io.github.authorizerequest.autoconfigure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.convert.converter.Converter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The starter must not create an application's bean before its turn: what is created in
 * the middle of another bean's creation silently goes without that bean.
 */
class BeanOrderTests {

	private static final String STARTER = Stream
		.of(AuthorizeRequestAutoConfiguration.class, AuthorizeRequestPropertiesAutoConfiguration.class,
				UnenforcedRulesAutoConfiguration.class)
		.map(Class::getName)
		.collect(Collectors.joining(","));

	@Test
	void beansAreCreatedInTheSameOrderWithAndWithoutTheStarter() {
		List<String> without = creationOrder("spring.autoconfigure.exclude=" + STARTER);
		assertThat(without).contains("client", "requestMappingHandlerAdapter", "simpleMeterRegistry")
			.doesNotContain("unused");
		assertThat(creationOrder("authorize-request.enabled=true")).containsExactlyElementsOf(without);
		assertThat(creationOrder("authorize-request.enabled=false")).containsExactlyElementsOf(without);
	}

	@Test
	void underLazyInitializationAConverterThatStartsAChildContextStillWorks() {
		try (App app = App.of(Application.class, Users.class).with("spring.main.lazy-initialization=true").serve()) {
			assertThat(app.allows("USER", "/users?user=7").body()).isEqualTo("user-7");
		}
	}

	private static List<String> creationOrder(String setting) {
		List<String> created = new ArrayList<>();
		try (App app = App.of(Application.class, Users.class)
			.with(setting)
			.withInitializer((context) -> context.getBeanFactory()
				.addBeanPostProcessor(new InstantiationAwareBeanPostProcessor() {

					@Override
					public Object postProcessBeforeInstantiation(Class<?> type, String name) {
						if (!isOurs(type, name)) {
							created.add(name.replaceFirst("#\\p{XDigit}+$", ""));
						}
						return null;
					}

				}))
			.serveAll()) {
			List<String> atStartUp = List.copyOf(created);
			assertThat(app.context().containsBean("authorizeRequestRules")).isEqualTo(!setting.contains("exclude"));
			assertThat(app.allows("USER", "/users?user=7").body()).isEqualTo("user-7");
			return atStartUp;
		}
	}

	private static boolean isOurs(Class<?> type, String name) {
		return name.startsWith("authorizeRequest") || (type.getName().startsWith("io.github.authorizerequest")
				&& !type.getName().startsWith(BeanOrderTests.class.getName()));
	}

	record UserId(String text) {
	}

	record Client(String prefix) {
	}

	record UserIds(Client client) implements Converter<String, UserId> {

		@Override
		public UserId convert(String id) {
			return new UserId(this.client.prefix() + id);
		}

	}

	@RestController
	static class Users {

		@GetMapping("/users")
		String user(@RequestParam UserId user) {
			return Handlers.ran(user.text());
		}

	}

	static class Application {

		@Bean
		UserIds userIds(Client client) {
			return new UserIds(client);
		}

		/**
		 * Starts a child context, as an OpenFeign client or a Spring Cloud Stream binder
		 * does.
		 */
		@Bean
		Client client(ApplicationContext parent) {
			try (GenericApplicationContext child = new GenericApplicationContext(parent)) {
				child.refresh();
				AvailabilityChangeEvent.publish(child, ReadinessState.ACCEPTING_TRAFFIC);
				return new Client("user-");
			}
		}

		@Bean
		@Lazy
		Object unused() {
			return new Object();
		}

	}

}
