package io.github.authorizerequest.internal.routes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.LeftToRules;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ClassPathResource;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

import static io.github.authorizerequest.internal.map.Maps.reach;
import static io.github.authorizerequest.internal.map.Maps.route;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.web.servlet.function.RequestPredicates.GET;
import static org.springframework.web.servlet.function.RequestPredicates.param;
import static org.springframework.web.servlet.function.RequestPredicates.path;

class ServedRoutesTests {

	@Test
	void listsWhatIsNoControllerUnderItsUrlRules(@TempDir Path files) throws IOException {
		Files.writeString(files.resolve("index.html"), "Welcome");
		try (App app = App.of(Site.class).with("spring.web.resources.static-locations=" + files.toUri()).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(map.routes().stream().filter((route) -> route.kind() != Kind.CONTROLLER))
				.extracting((route) -> String.join(" | ", route.verb() + " " + route.path(), route.conditions(),
						route.handler(), route.kind() + (route.exempt() ? ", exempt" : "")))
				.containsExactly("GET / |  | view forward:index.html | VIEW, exempt",
						"* /** | unreadable | Unlisted | OTHER", "GET /** |  | resources | RESOURCES, exempt",
						"GET /about |  | view about | VIEW", "* /admin/** | unreadable custom | Site | FUNCTION",
						"GET /admin/a |  | Site | FUNCTION",
						"POST /admin/b/{id} | not(params(x=1)) params(q=?) | Site | FUNCTION",
						"GET /admin/files/** |  | resources | RESOURCES",
						"GET /admin/old |  | view redirect:/about | VIEW", "* /bean |  | Site | OTHER",
						"GET /docs/** |  | PathResourceLookupFunction | RESOURCES", "GET /one |  | Site | FUNCTION",
						"* /two |  | Site | FUNCTION", "GET /webjars/** |  | resources | RESOURCES, exempt");
			Stream.of("/admin/a", "/admin/**", "/admin/files/**", "/admin/old")
				.forEach((path) -> assertThat(reach(map, path)).as(path).isEqualTo("ADMIN"));
			assertThat(reach(map, "/one")).isEqualTo("anonymous authenticated ADMIN");
			assertThat(reach(map, "/**")).isEqualTo("anonymous? authenticated? ADMIN?");
			assertThat(route(map, "/admin/**").note()).contains("cannot be read");
			app.guards("/admin/a", "ADMIN", "-");
			app.allows(App.ANONYMOUS, "POST /two");
		}
	}

	@Test
	void listsEachExportedRepositoryUnderItsOwnUrlRules() {
		try (App app = App.of(Rest.class).with("spring.data.rest.base-path=/api").start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(map.routes()).filteredOn((route) -> route.path().startsWith("/api"))
				.allMatch((route) -> route.kind() == Kind.DATA_REST)
				.extracting(Route::path)
				.contains("/api/notes", "/api/notes/{id}", "/api/profile/notes")
				.noneMatch((path) -> path.contains("{repository}") || path.contains("drafts"));
			assertThat(map.routes()).noneMatch((route) -> route.conditions().contains("unreadable"));
			assertThat(reach(map, "/api/notes/{id}")).isEqualTo("ADMIN");
			assertThat(app.send("ADMIN", "/api/notes").status()).isEqualTo(200);
			app.denies("USER", "/api/notes");
		}
	}

	@Test
	void claimsNothingWhereOnlyARequestCanTellTheControllersClass() {
		try (App app = App.of(Scoped.class, LeftToRules.class).start()) {
			assertThat(route(app.rules().accessMap(), "/scoped").access().values()).containsExactly(
					new Access(Verdict.DEPENDS, Verdict.DEPENDS, Verdict.DEPENDS),
					new Access(Verdict.ALLOWED, Verdict.DEPENDS, Verdict.DEPENDS));
			app.guards("/scoped", "A", "B");
		}
	}

	static class Scoped {

		@Bean
		@RequestScope
		Declared controller() {
			return new Real();
		}

	}

	@RestController
	static class Declared {

		@GetMapping("/scoped")
		String page() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest("hasRole('A')")
	static class Real extends Declared {

	}

	@ImportAutoConfiguration({ DataRestAutoConfiguration.class, JacksonAutoConfiguration.class,
			DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class })
	@EnableJpaRepositories(considerNestedRepositories = true)
	static class Rest {

		@Bean
		PersistenceManagedTypes entities() {
			return PersistenceManagedTypes.of(Note.class.getName(), Draft.class.getName());
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/api/notes/**")
					.hasRole("ADMIN")
					.anyRequest()
					.permitAll())
				.build();
		}

	}

	@Entity(name = "Note")
	static class Note {

		@Id
		Long id;

	}

	@Entity(name = "Draft")
	static class Draft {

		@Id
		Long id;

	}

	@RepositoryRestResource(path = "notes")
	interface Notes extends CrudRepository<Note, Long> {

	}

	@RepositoryRestResource(path = "drafts", exported = false)
	interface Drafts extends CrudRepository<Draft, Long> {

	}

	static class Site implements WebMvcConfigurer {

		@Override
		public void addViewControllers(ViewControllerRegistry views) {
			views.addViewController("/about").setViewName("about");
			views.addRedirectViewController("/admin/old", "/about");
		}

		@Override
		public void addResourceHandlers(ResourceHandlerRegistry resources) {
			resources.addResourceHandler("/admin/files/**").addResourceLocations("classpath:/files/");
		}

		@Bean
		RouterFunction<ServerResponse> functions() {
			HandlerFunction<ServerResponse> handler = (request) -> ServerResponse.ok().body(Handlers.ran());
			return RouterFunctions.route()
				.path("/admin",
						(admin) -> admin.GET("/a", handler)
							.POST("/b/{id}", param("q", String::isEmpty).and(param("x", "1").negate()), handler)
							.route((request) -> false, handler))
				.route(GET("/one").or(path("/two")), handler)
				.resources("/docs/**", new ClassPathResource("docs/"))
				.build();
		}

		@Bean("/bean")
		HttpRequestHandler bean() {
			return (request, response) -> Handlers.ran();
		}

		@Bean
		Unlisted unlisted() {
			return new Unlisted();
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/admin/**").hasRole("ADMIN").anyRequest().permitAll())
				.build();
		}

	}

	static class Unlisted implements HandlerMapping {

		@Override
		public HandlerExecutionChain getHandler(HttpServletRequest request) {
			return null;
		}

	}

}
