package io.github.authorizerequest.internal.language;

import java.util.List;
import java.util.Locale;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import kotlin.coroutines.Continuation;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Start-up accepts the calls of a bean that work, and says why it refuses one.
 */
class BeanMethodsTests {

	@Test
	void anOverloadOfASubclassIsFoundBehindAnAliasOrAFactoryBean() {
		try (App app = App.of(Beans.class, Overloads.class).start()) {
			app.allows("USER", "/alias/de");
			app.denies("USER", "/alias/fr");
			app.allows("USER", "/made/de");
			app.denies("USER", "/made/fr");
		}
	}

	@Test
	void severalValuesAreNotGivenToAMethodThatTakesOne() {
		assertThat(App.of(Beans.class, FirstOnly.class).refusal()).contains("FirstOnly#array", "only the first");
	}

	@Test
	void severalValuesThatStartUpCannotSeeAreDenied() {
		try (App app = App.of(Beans.class, Unseen.class).start()) {
			app.allows("USER", "/list/1");
			app.denies("USER", "/list/1,2");
		}
	}

	@Test
	void aSuspendFunctionIsNamedAsTheCause() {
		assertThat(App.of(Beans.class, Suspending.class).refusal()).contains("later is a Kotlin suspend function")
			.doesNotContain("takes 2");
	}

	public static class Checks {

		public boolean can(long id) {
			return id == 1;
		}

		/** What Kotlin makes of {@code suspend fun later(id: Long): Boolean}. */
		public Object later(long id, Continuation<? super Boolean> continuation) {
			return true;
		}

	}

	public static class MoreChecks extends Checks {

		public boolean can(Locale locale) {
			return locale.equals(Locale.GERMAN);
		}

	}

	@Configuration
	static class Beans {

		@Bean
		Checks plain() {
			return new Checks();
		}

		@Lazy
		@Bean({ "checks", "alias" })
		Checks checks() {
			return new MoreChecks();
		}

		@Bean
		FactoryBean<Checks> made() {
			return new FactoryBean<>() {

				@Override
				public Checks getObject() {
					return new MoreChecks();
				}

				@Override
				public Class<?> getObjectType() {
					return Checks.class;
				}

			};
		}

	}

	@RestController
	static class Overloads {

		@AuthorizeRequest("@alias.can(#id)")
		@GetMapping("/alias/{id}")
		String alias(@PathVariable Locale id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@made.can(#id)")
		@GetMapping("/made/{id}")
		String made(@PathVariable Locale id) {
			return Handlers.ran();
		}

	}

	@RestController
	static class FirstOnly {

		@AuthorizeRequest("@plain.can(#ids.toArray())")
		@GetMapping("/array/{ids}")
		String array(@PathVariable List<Long> ids) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Unseen {

		@AuthorizeRequest("@plain.can(#ids.subList(0, #ids.size()))")
		@GetMapping("/list/{ids}")
		String list(@PathVariable List<Long> ids) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Suspending {

		@AuthorizeRequest("@checks.later(#id)")
		@GetMapping("/later/{id}")
		String later(@PathVariable long id) {
			return Handlers.ran();
		}

	}

}
