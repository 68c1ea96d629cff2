package io.github.authorizerequest.internal.handlers;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.handlers.DataRestFixtures.Rest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.LeftToRules;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;

import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.data.rest.webmvc.BasePathAwareController;
import org.springframework.data.rest.webmvc.RepositoryRestController;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseBody;

import static org.assertj.core.api.Assertions.assertThat;

class DataRestTests {

	@Test
	void guardsControllersWhoseMappingsAreNoBeans() {
		try (App app = App.of(Rest.class, Jpa.class, LeftToRules.class, Shelf.class, Status.class)
			.with("spring.data.rest.base-path=/api", "authorize-request.unannotated=deny")
			.start()) {
			for (String path : new String[] { "/api/books/count", "/api/status" }) {
				app.guards(path, "ADMIN", "MANAGER");
				app.denies(App.ANONYMOUS, path);
				assertThat(app.rules().canAccess(HeaderLogin.caller("ADMIN"), "GET", path)).isTrue();
				assertThat(app.rules().canAccess(HeaderLogin.caller("USER"), "GET", path)).isFalse();
			}
			app.allows(App.ANONYMOUS, "/api/books/lent/1");
			app.denies("ADMIN", "/api/books/lent/2");
			app.denies("ADMIN", "/api/books");
			assertThat(app.rules().accessMap().routes()).extracting(AccessMap.Route::handler)
				.contains("Shelf#count", "Status#status", "RepositoryEntityController#getCollectionResource");
		}
	}

	@Test
	void denyLeavesDataRestsOwnHandlersOpenOnlyIfTheirPackageIsExempt() {
		try (App app = App.of(Rest.class, Forgetful.class)
			.with("authorize-request.unannotated=deny",
					"authorize-request.exempt-packages=org.springframework.data.rest")
			.start()) {
			assertThat(app.send("USER", "/profile").status()).isEqualTo(200);
			app.denies("USER", "/forgotten");
		}
	}

	@Test
	void startUpListsWhatIsWrongOrLacksARule() {
		assertThat(App.of(Rest.class, Forgetful.class, Mistaken.class)
			.with("authorize-request.unannotated=fail")
			.refusal())
			.contains("Forgetful#forgotten (GET /forgotten)", "RepositoryEntityController#deleteItemResource",
					"ProfileController#", "did you mean hasRole?",
					"Mistaken#helper\n    denyAll\n    this method is not a handler")
			.doesNotContain("not a controller");
	}

	@Test
	void refusesARuleOnAnExportedRepository() {
		assertThat(App.of(Rest.class, GuardedJpa.class).refusal()).contains("GuardedBooks#findAll",
				"use method security");
	}

	@EnableJpaRepositories(considerNestedRepositories = true,
			includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Books.class))
	static class Jpa extends Entities {

	}

	@ImportAutoConfiguration({ DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class })
	static class Entities {

		@Bean
		PersistenceManagedTypes entities() {
			return PersistenceManagedTypes.of(Book.class.getName());
		}

	}

	@EnableJpaRepositories(considerNestedRepositories = true,
			includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = GuardedBooks.class))
	static class GuardedJpa extends Entities {

	}

	@Entity(name = "Book")
	static class Book {

		@Id
		Long id;

	}

	@RepositoryRestResource(path = "books")
	interface Books extends CrudRepository<Book, Long> {

	}

	@RepositoryRestResource(path = "books")
	interface GuardedBooks extends CrudRepository<Book, Long> {

		@Override
		@AuthorizeRequest("hasRole('ADMIN')")
		Iterable<Book> findAll();

	}

	@RepositoryRestController
	@ResponseBody
	static class Shelf {

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/books/count")
		String count() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#id == 1")
		@GetMapping("/books/lent/{id}")
		String lent(@PathVariable long id) {
			return Handlers.ran();
		}

	}

	@BasePathAwareController
	@ResponseBody
	@AuthorizeRequest("hasRole('ADMIN')")
	static class Status {

		@GetMapping("/status")
		String status() {
			return Handlers.ran();
		}

	}

	@BasePathAwareController
	@ResponseBody
	static class Forgetful {

		@GetMapping("/forgotten")
		String forgotten() {
			return Handlers.ran();
		}

	}

	@RepositoryRestController
	static class Mistaken {

		@AuthorizeRequest("hasRol('ADMIN')")
		@GetMapping("/books/mistaken")
		void mistaken() {
		}

		@AuthorizeRequest("denyAll")
		void helper() {
		}

	}

}
