package io.github.authorizerequest.internal.review;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.DispatcherType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.security.autoconfigure.web.servlet.PathRequest;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.pattern.PathPatternParser;

import static io.github.authorizerequest.internal.review.Reviews.LOGIN;
import static io.github.authorizerequest.internal.review.Reviews.app;
import static io.github.authorizerequest.internal.review.Reviews.found;
import static io.github.authorizerequest.internal.review.Reviews.message;
import static io.github.authorizerequest.internal.review.Reviews.startAndFind;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * The findings about URL rules, each beside a sound twin.
 */
class UrlFindingsTests {

	@TempDir
	Path statics;

	@Test
	void findsAPatternWhoseRoutesHaveMoved() {
		try (App app = app((urls, rules) -> urls.requestMatchers("/manage/**", "/admin/**")
			.hasRole("ADMIN")
			.requestMatchers(HttpMethod.PUT, "/notes/*")
			.hasRole("ADMIN")
			.requestMatchers(RegexRequestMatcher.regexMatcher("/old/.*"))
			.hasRole("ADMIN")
			.anyRequest()
			.authenticated(), Pages.class)
			.withBean("ignoring", WebSecurityCustomizer.class,
					(web) -> web.ignoring().requestMatchers("/ping", "/css/**"))
			.start()) {
			assertThat(found(app)).containsExactly("unused-url-rule /manage/**", "unused-url-rule /ping",
					"unused-url-rule PUT /notes/*", "unused-url-rule regex /old/.*");
			assertThat(message(app, "/manage/**")).contains("It matches no route", "ROLE_ADMIN", "Mend the pattern");
		}
	}

	@Test
	void passesOverStaticFilesAndWhatFiltersAnswer() throws IOException {
		Files.createDirectories(this.statics.resolve("handbook"));
		assertThat(startAndFind(app(
				(urls, rules) -> urls
					.requestMatchers("/", "/css/**", "/*.html", "/favicon.ico", "/login", "/oauth2/**", "/error",
							"/auth/signin", "/auth/bye")
					.permitAll()
					.requestMatchers(HttpMethod.OPTIONS, "/**")
					.permitAll()
					.requestMatchers(PathRequest.toStaticResources().atCommonLocations())
					.permitAll()
					.dispatcherTypeMatchers(DispatcherType.ERROR, DispatcherType.FORWARD)
					.permitAll()
					.requestMatchers("/handbook/**")
					.hasRole("STAFF")
					.anyRequest()
					.authenticated(),
				(http) -> http.formLogin((login) -> login.loginProcessingUrl("/auth/signin").permitAll())
					.logout((logout) -> logout.logoutUrl("/auth/bye")),
				Pages.class)
			.with("spring.web.resources.static-locations=" + this.statics.toUri()))).isEmpty();
	}

	@Test
	void findsARuleThatAnEarlierOneWithAnotherAnswerHides() {
		try (App app = app((urls, rules) -> urls.requestMatchers("/admin/**")
			.authenticated()
			.requestMatchers("/admin/users")
			.hasRole("ROOT")
			.requestMatchers("/admin/*")
			.authenticated()
			.anyRequest()
			.authenticated(), Pages.class).start()) {
			assertThat(found(app)).containsExactly("unused-url-rule /admin/users");
			assertThat(message(app, "/admin/users")).contains("ROLE_ROOT", "before it: /admin/**: isAuthenticated()");
		}
		assertThat(startAndFind(app((urls, rules) -> urls.requestMatchers("/admin/users")
			.authenticated()
			.requestMatchers("/admin/**")
			.denyAll()
			.anyRequest()
			.authenticated(), Pages.class))).isEmpty();
	}

	@Test
	void aClosingAnyRequestIsASafetyNetUnlessAllIsOpenBeforeIt() {
		assertThat(startAndFind(
				app((urls, rules) -> urls.requestMatchers("/stats/**").hasRole("ADMIN").anyRequest().denyAll(),
						(http) -> http.securityMatcher("/stats/**"), Stats.class)))
			.isEmpty();
		assertThat(
				startAndFind(app((urls, rules) -> urls.requestMatchers("/**").permitAll().anyRequest().authenticated(),
						Pages.class)))
			.containsExactly("unused-url-rule anyRequest()");
	}

	@Test
	void findsARuleOutsideItsChainAndRoutesOutsideEachChain() {
		try (App app = app(
				(urls, rules) -> urls.requestMatchers("/notes/**").hasRole("ROOT").anyRequest().authenticated(),
				(http) -> http.securityMatcher("/admin/**"), Pages.class)
			.start()) {
			assertThat(found(app)).contains("way-round no filter chain", "unused-url-rule /notes/**")
				.filteredOn((each) -> each.startsWith("way-round"))
				.hasSize(1);
			assertThat(message(app, "no filter chain")).contains("GET /notes/{id}", "Add a last SecurityFilterChain");
		}
	}

	@Test
	void findsHeadOnceForEachRule() {
		try (App app = app((urls, rules) -> urls.requestMatchers(HttpMethod.GET, "/stats/**")
			.hasRole("ADMIN")
			.anyRequest()
			.authenticated(), Stats.class).start()) {
			app.denies("-", "/stats/sales");
			app.allows("-", "HEAD /stats/sales");
			assertThat(found(app)).containsExactly("way-round HEAD /stats/**");
			assertThat(message(app, "HEAD /stats/**")).contains("GET /stats/sales, GET /stats/visits",
					"HEAD: (anyone logged in)", "add the same rule for HEAD");
		}
		assertThat(startAndFind(app((urls,
				rules) -> urls.requestMatchers(HttpMethod.GET, "/stats/**").hasRole("ADMIN").anyRequest().denyAll(),
				Stats.class)))
			.isEmpty();
	}

	@Test
	void findsAnotherLetterCaseOnce() {
		Site.Urls stats = (urls, rules) -> urls.requestMatchers(PathPatternRequestMatcher.pathPattern("/stats/**"))
			.hasRole("ADMIN")
			.anyRequest()
			.authenticated();
		try (App app = app(stats, Stats.class, AnyCase.class).start()) {
			app.allows("-", "/STATS/sales");
			assertThat(found(app)).containsExactly("way-round letter case");
		}
		assertThat(startAndFind(app(stats, Stats.class))).isEmpty();
		assertThat(startAndFind(app(LOGIN, Pages.class, AnyCase.class))).isEmpty();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			permitAll         | /actuator/beans /actuator/env /actuator/loggers
			isAuthenticated() | /actuator/env /actuator/loggers
			hasRole('OPS')    |
			""")
	void findsEndpointsThatAreOpenToTooMany(String rule, String open) {
		try (App app = app((urls, rules) -> urls.requestMatchers("/actuator/health/**", "/actuator/info", "/error")
			.permitAll()
			.requestMatchers("/actuator/**")
			.access(new WebExpressionAuthorizationManager(rule))
			.anyRequest()
			.authenticated(), Pages.class)
			.with("management.endpoints.web.exposure.include=health,info,beans,env,loggers")
			.serveAll()) {
			assertThat(app.send("-", "/actuator/env").status()).isEqualTo((open != null) ? 200 : 403);
			assertThat(found(app)).isEqualTo((open != null)
					? Stream.of(open.split(" ")).map((path) -> "open-endpoint " + path).toList() : List.of());
		}
	}

	@Test
	void endpointsOnAPortOfTheirOwnAreSeenOnceTheTestEmptiesThatProperty() {
		try (App app = app((urls, rules) -> urls.anyRequest().permitAll(), Pages.class)
			.with("management.endpoints.web.exposure.include=env", "management.server.port=")
			.serveAll()) {
			assertThat(found(app)).containsExactly("open-endpoint /actuator/env");
		}
	}

	@Test
	void findsLayersThatTogetherLetNobodyIn() {
		try (App app = app((urls, rules) -> urls.requestMatchers("/admin/**")
			.anonymous()
			.requestMatchers("/stats/sales")
			.denyAll()
			.requestMatchers("/notes/**")
			.authenticated(), Pages.class, Stats.class).start()) {
			app.denies("ADMIN", "/admin/users");
			assertThat(found(app)).containsExactly("unreachable GET /admin/users", "unreachable GET /stats/visits");
			assertThat(message(app, "GET /admin/users")).contains("isAnonymous()", "hasRole('ADMIN')");
		}
		assertThat(startAndFind(app((urls, rules) -> urls.anyRequest().hasRole("STAFF"), Pages.class))).isEmpty();
	}

	static class AnyCase implements WebMvcConfigurer {

		@Override
		public void configurePathMatch(PathMatchConfigurer paths) {
			PathPatternParser parser = new PathPatternParser();
			parser.setCaseSensitive(false);
			paths.setPatternParser(parser);
		}

	}

	@RestController
	static class Pages {

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/admin/users")
		public String users() {
			return Handlers.ran();
		}

		@PreAuthorize("isAuthenticated()")
		@GetMapping("/notes/{id}")
		public String note() {
			return Handlers.ran();
		}

		@PreAuthorize("denyAll")
		@DeleteMapping("/notes/{id}")
		public String delete() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Stats {

		@GetMapping({ "/stats/sales", "/stats/visits" })
		public String stats() {
			return Handlers.ran();
		}

	}

}
