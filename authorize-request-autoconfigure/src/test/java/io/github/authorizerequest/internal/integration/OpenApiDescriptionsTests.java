package io.github.authorizerequest.internal.integration;

import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import com.jayway.jsonpath.JsonPath;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.models.Paths;
import org.junit.jupiter.api.Test;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.models.GroupedOpenApi;
import org.springdoc.webmvc.core.fn.SpringdocRouteBuilder;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.CommonsRequestLoggingFilter;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerResponse;

import static org.assertj.core.api.Assertions.assertThat;

class OpenApiDescriptionsTests {

	private static final String WHO = "**Who can reach it:**";

	private static final String INCLUDE = "authorize-request.openapi.include-rules=true";

	private static App shop(Class<?> more) {
		return App.of(Shop.class, more).with(INCLUDE);
	}

	@Test
	void eachOperationSaysWhoCanReachItUnderAllThreeLayers() {
		try (App app = shop(Extras.class).serveAll()) {
			Map<String, Map<String, Map<String, Object>>> paths = paths(app, "/v3/api-docs");
			assertThat(description(paths, "get", "/admin/{id}")).isEqualTo("One entry.\n\n" + WHO + " `ADMIN`");
			app.guards("/admin/1234", "ADMIN", "USER");
			assertThat(description(paths, "get", "/staff")).isEqualTo(WHO + " `STAFF`");
			app.guards("/staff", "STAFF", "USER");
			assertThat(description(paths, "post", "/admin/reports")).isEqualTo(WHO + " `ADMIN and MANAGER`");
			assertThat(description(paths, "get", "/open")).isEqualTo(WHO + " `anyone`");
			assertThat(description(paths, "post", "/open")).isEqualTo(WHO + " `STAFF`");
			assertThat(description(paths, "get", "/admin/function")).isEqualTo(WHO + " `ADMIN`");
			assertThat(description(paths, "get", "/keys/all")).startsWith(WHO + " `anyone, unless the filter ")
				.contains("KeyFilter");
			assertThat(description(paths, "get", "/search"))
				.isEqualTo(WHO + "\n\n- `/search`: `anyone logged in`\n- `/search params(all)`: `MANAGER`");
			assertThat(description(paths, "get", "/odd")).isEqualTo(WHO + " `` <i>`*a* # b ``");
			assertThat(paths.values().stream().flatMap((item) -> item.values().stream()))
				.allSatisfy((operation) -> assertThat((String) operation.get("description")).containsOnlyOnce(WHO));
			assertThat(description(paths(app, "/v3/api-docs/renamed"), "get", "/v2/admin/function"))
				.isEqualTo(WHO + " `ADMIN`");
		}
	}

	@Test
	void theServletsPrefixIsNoPartOfAnOperationsPath() {
		try (App app = App.of(Shop.class).with(INCLUDE, "spring.mvc.servlet.path=/admin").serveAll()) {
			Map<String, Object> paths = JsonPath.read(app.send("ADMIN", "/admin/v3/api-docs").body(), "$.paths");
			assertThat(JsonPath.<String>read(paths, "$./staff.get.description")).isEqualTo(WHO + " `STAFF`");
			app.guards("/admin/staff", "STAFF", "USER");
		}
	}

	@Test
	void aDescriptionThatSpringdocBuildsDuringStartUpSaysTheSame() {
		try (App app = shop(SlowStart.class).with("springdoc.pre-loading-enabled=true").serveAll()) {
			assertThat(app.bean(SlowStart.class).builtEarly).isTrue();
			assertThat(description(paths(app, "/v3/api-docs"), "post", "/admin/reports"))
				.isEqualTo(WHO + " `ADMIN and MANAGER`");
		}
	}

	@Test
	void nothingIsDescribedUnlessAskedForAndPermitAllIsNoGuardUnderAFactoryBean() {
		try (App app = App.of(Shop.class)
			.withBean("factory", AuthorizationManagerFactory.class, new DefaultAuthorizationManagerFactory<>())
			.serveAll()) {
			String body = app.send("A", "/v3/api-docs").body();
			assertThat(body).doesNotContain("Who can", "ADMIN");
			assertThat(JsonPath.<Map<String, Object>>read(body, "$.paths./open.get.responses")).containsOnlyKeys("200");
			assertThat(JsonPath.<Map<String, Object>>read(body, "$.paths./open.post.responses")).containsKey("403");
		}
	}

	private static Map<String, Map<String, Map<String, Object>>> paths(App app, String address) {
		return JsonPath.read(app.send("A", address).body(), "$.paths");
	}

	private static String description(Map<String, Map<String, Map<String, Object>>> paths, String verb, String path) {
		return (String) paths.get(path).get(verb).get("description");
	}

	@RestController
	@EnableMethodSecurity
	static class Shop {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((urls) -> urls.requestMatchers("/admin/**")
					.hasRole("ADMIN")
					.requestMatchers("/open", "/keys/**", "/error")
					.permitAll()
					.requestMatchers("/odd")
					.hasAuthority("<i>`*a*\n\n# b")
					.anyRequest()
					.authenticated())
				.build();
		}

		@Operation(description = "One entry.")
		@GetMapping("/admin/{id:[0-9]{4}}")
		public String entry() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@PostMapping("/admin/reports")
		public void report() {
		}

		@PreAuthorize("hasRole('STAFF')")
		@GetMapping("/staff")
		public String staff() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		public String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('STAFF')")
		@RequestMapping(path = "/open", method = { RequestMethod.POST, RequestMethod.PUT })
		public void change() {
		}

		@GetMapping({ "/search", "/odd", "/keys/all", "/files/{*rest}", "/pages/**" })
		public void plain() {
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping(path = "/search", params = "all")
		public void searchAll() {
		}

		@RequestMapping("/any")
		public void any() {
		}

	}

	static class Extras {

		@Bean
		RouterFunction<ServerResponse> function() {
			return SpringdocRouteBuilder.route()
				.GET("/admin/function", (request) -> ServerResponse.ok().build(),
						(docs) -> docs.operationId("function"))
				.build();
		}

		@Bean
		FilterRegistrationBean<KeyFilter> keys() {
			FilterRegistrationBean<KeyFilter> keys = new FilterRegistrationBean<>(new KeyFilter());
			keys.addUrlPatterns("/keys/*");
			return keys;
		}

		@Bean
		GroupedOpenApi renamed() {
			return GroupedOpenApi.builder().group("renamed").pathsToMatch("/admin/**").addOpenApiCustomizer((api) -> {
				Paths renamed = new Paths();
				api.getPaths().forEach((path, item) -> renamed.addPathItem("/v2" + path, item));
				api.setPaths(renamed);
			}).build();
		}

	}

	static class KeyFilter extends CommonsRequestLoggingFilter {

	}

	/**
	 * Holds start-up back until springdoc's own thread has built the description.
	 */
	static class SlowStart implements GlobalOpenApiCustomizer, SmartInitializingSingleton {

		private final CountDownLatch built = new CountDownLatch(1);

		boolean builtEarly;

		@Override
		public void customise(io.swagger.v3.oas.models.OpenAPI api) {
			this.built.countDown();
		}

		@Override
		public void afterSingletonsInstantiated() {
			try {
				this.builtEarly = this.built.await(60, TimeUnit.SECONDS);
			}
			catch (InterruptedException ex) {
				throw new IllegalStateException(ex);
			}
		}

	}

}
