package io.github.authorizerequest.internal.map;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What each route says that it needs.
 */
class NeedsTests {

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			textBlock = """
					permitAll              | permitAll                                   | anyone
					isAuthenticated()      | permitAll                                   | anyone logged in
					permitAll              | isAnonymous()                               | anyone not logged in
					isAuthenticated()      | isFullyAuthenticated()                      | anyone fully logged in
					isAuthenticated()      | hasRole('OFFICE')                           | OFFICE
					hasRole('USER')        | hasRole('OFFICE')                           | USER and OFFICE
					hasRole('USER')        | hasAnyRole('OFFICE', 'BOSS')                | USER and (BOSS or OFFICE)
					hasRole('USER')        | hasAnyRole('USER', 'BOSS')                  | USER
					hasRole('USER')        | hasRole('ADMIN')                            | ADMIN
					permitAll              | hasAnyRole('USER', 'ADMIN')                 | USER
					isAuthenticated()      | @pages.has('user:list')                     | logged in and @pages.has('user:list')
					permitAll              | hasRole('BOSS') or ((@pages.has('(')) and true) | BOSS or (@pages.has('('))
					permitAll              | (hasRole('BOSS') or @pages.has('a')) and #root.request.secure | (BOSS or @pages.has('a')) and #root.request.secure
					isAuthenticated()      | !(hasRole('BOSS') or hasAuthority('BOSS'))  | logged in and not BOSS and not 'BOSS'
					permitAll              | isAnonymous() or hasRole('BOSS')            | (logged in and BOSS) or not logged in
					isAuthenticated()      | isAnonymous()                               | nobody
					hasRole('ADMIN')       | !hasRole('USER')                            | nobody
					denyAll                | @pages.has('a')                             | nobody
					@pages.has('a')        | !@pages.has('a')                            | @pages.has('a') and not @pages.has('a')
					""")
	void joinsAndSimplifiesTheLayers(String url, String rule, String words) {
		try (App app = app(url, rule)) {
			assertThat(route(app, "/page").needs()).isEqualTo(words);
		}
	}

	@Test
	void namesThePartsOfARouteThatDiffer() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/files/css/**", "/files/js/**")
				.permitAll()
				.requestMatchers(HttpMethod.GET, "/any")
				.permitAll()
				.anyRequest()
				.hasRole("USER"))
			.start()) {
			assertThat(route(app, "/files/**").needs())
				.isEqualTo("/files/css/** or /files/js/**: anyone; otherwise: USER");
			assertThat(route(app, "/any").needs()).isEqualTo("GET: anyone; HEAD, POST, PUT, PATCH, DELETE: USER");
			assertThat(route(app, "/staff").needs()).isEqualTo("USER and MANAGER");
		}
	}

	@Test
	void aRuleThatRepeatsItsChainsMatcherEndsThatChain() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/files/api/**").hasRole("USER").anyRequest().denyAll(),
					(http) -> http.securityMatcher("/files/api/**"))
			.start()) {
			assertThat(route(app, "/files/**").needs()).isEqualTo("/files/api/**: USER; otherwise: anyone");
			app.guards("/files/api/a", "USER", "BOSS");
			app.allows(App.ANONYMOUS, "/files/a");
		}
	}

	@Test
	void aHugeRuleIsCutShort() {
		String rule = IntStream.range(0, 300)
			.mapToObj((i) -> "hasRole('R" + i + "')")
			.collect(Collectors.joining(" or "));
		try (App app = app("permitAll", rule)) {
			assertThat(route(app, "/page").needs()).startsWith("R0 or R1 or")
				.endsWith("(cut short)")
				.hasSizeLessThan(400);
		}
	}

	/**
	 * Reads the words back as a rule, and tries them on each set of roles.
	 */
	@ParameterizedTest
	@ValueSource(longs = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16 })
	void theWordsAgreeWithRealRequests(long seed) {
		Random random = new Random(new Random(seed).nextLong());
		try (App app = app(rule(random, 2), rule(random, 3))) {
			String words = route(app, "/page").needs();
			for (String caller : List.of("", "-", "USER", "ADMIN", "BOSS", "OFFICE", "USER,BOSS", "BOSS,OFFICE",
					"USER,OFFICE", "ADMIN,BOSS,OFFICE")) {
				String truth = Pattern.compile("[A-Z]+")
					.matcher(words.replace("anyone ", "").replace("logged in", String.valueOf(!caller.isEmpty())))
					.replaceAll((role) -> String.valueOf(caller.replace("ADMIN", "ADMIN,USER").contains(role.group())))
					.replace("anyone", "true")
					.replace("nobody", "false");
				assertThat(app.send(caller.isEmpty() ? null : caller, "/page").runs() == 1)
					.as("%s for %s", words, caller)
					.isEqualTo(new SpelExpressionParser().parseRaw(truth).getValue());
			}
		}
	}

	private static String rule(Random random, int depth) {
		List<String> tests = List.of("hasRole('USER')", "hasRole('ADMIN')", "hasRole('BOSS')", "hasRole('OFFICE')",
				"isAuthenticated()", "isAnonymous()", "permitAll");
		return switch ((depth == 0) ? 0 : random.nextInt(6)) {
			case 1 -> "!(" + rule(random, depth - 1) + ")";
			case 2 -> "(" + rule(random, depth - 1) + " and " + rule(random, depth - 1) + ")";
			case 3, 4, 5 -> "(" + rule(random, depth - 1) + " or " + rule(random, depth - 1) + ")";
			default -> tests.get(random.nextInt(tests.size()));
		};
	}

	private static App app(String url, String rule) {
		return App.of(Pages.class)
			.with("url=" + url, "rule=" + rule, "authorize-request.role-hierarchy=ADMIN > USER")
			.start();
	}

	private static MappedRoute route(App app, String path) {
		return app.bean(AccessMapper.class)
			.model(null)
			.routes()
			.stream()
			.filter((each) -> each.route().path().equals(path))
			.findFirst()
			.orElseThrow();
	}

	@RestController("pages")
	static class Pages {

		@Bean
		static SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.anyRequest().access(rules.access("${url}")))
				.build();
		}

		public boolean has(String grant) {
			return true;
		}

		@AuthorizeRequest("${rule}")
		@GetMapping("/page")
		String page() {
			return Handlers.ran();
		}

	}

}
