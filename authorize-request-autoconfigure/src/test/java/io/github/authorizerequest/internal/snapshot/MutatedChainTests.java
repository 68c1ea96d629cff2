package io.github.authorizerequest.internal.snapshot;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AuthorizeHttpRequestsConfigurer;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.util.matcher.IpAddressMatcher;
import org.springframework.security.web.util.matcher.ParameterRequestMatcher;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatchers;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.web.context.request.RequestContextHolder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.springframework.security.authorization.AuthorityAuthorizationManager.hasAuthority;
import static org.springframework.security.authorization.AuthorityAuthorizationManager.hasRole;
import static org.springframework.security.authorization.AuthorizationManagers.allOf;
import static org.springframework.security.authorization.AuthorizationManagers.anyOf;
import static org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher.pathPattern;
import static org.springframework.security.web.util.matcher.RegexRequestMatcher.regexMatcher;

/**
 * Generates a chain and changes one thing in it. If any real request is then answered
 * differently, the snapshot must fail. Each definite cell must agree with those requests
 * too. {@code -Dchains} sets how many chains are tried.
 */
class MutatedChainTests {

	private static final int RULES = 4;

	private static final List<RequestMatcher> MATCHERS = List.of(pathPattern("/admin/**"), pathPattern("/admin/*"),
			pathPattern("/users/me"), pathPattern(HttpMethod.DELETE, "/users/{id}"), pathPattern("/users/{id:\\d+}"),
			pathPattern("/docs/{s:[a-z]+}"), pathPattern("/pages/{name:(?!help$).*}"), pathPattern("/files/a/**"),
			pathPattern(HttpMethod.GET, "/**"), pathPattern("/*"), pathPattern("/**/*.js"), regexMatcher("/admin/.*"),
			regexMatcher(".*\\.js"), regexMatcher("/users/\\d+"), regexMatcher("/(any|reports|staff)"),
			new RequestHeaderRequestMatcher("X-Key"), new RequestHeaderRequestMatcher("X-Key", "b"),
			new ParameterRequestMatcher("q"), new IpAddressMatcher("127.0.0.1"),
			RequestMatchers.not(pathPattern("/users/**")),
			RequestMatchers.allOf(pathPattern("/admin/**"), new RequestHeaderRequestMatcher("X-Key")),
			RequestMatchers.anyOf(pathPattern("/reports"), pathPattern("/files/*")),
			(request) -> request.getQueryString() != null);

	private static final List<String> REQUESTS = List.of("GET /any | /any", "POST /any | /any",
			"GET /admin/users | /admin/users", "HEAD /admin/users | -", "GET /admin/7 | /admin/{id}",
			"GET /docs/intro | /docs/{slug:[a-z]+}", "GET /users/me | /users/me", "GET /users/7 | /users/{id}",
			"GET /users/owen | /users/{id}", "DELETE /users/7 | /users/{id}", "DELETE /users/me | /users/{id}",
			"GET /pages/help | /pages/{name}", "GET /pages/a.js | /pages/{name}", "GET /files | /files/**",
			"GET /files/a/b.js | /files/**", "GET /files/b | /files/**", "GET /reports | /reports",
			"GET /staff | /staff");

	private static final Map<String, String> CALLERS = Map.of("anonymous", "", "authenticated", "-", "A", "A", "B", "B",
			"MANAGER", "MANAGER", "both", "A,B", "senior", "B,MANAGER", "remembered", "remembered A", "'A'", "'A'");

	static LongStream seeds() {
		return LongStream.rangeClosed(1, Long.getLong("chains", 12));
	}

	@ParameterizedTest
	@MethodSource("seeds")
	void aChangeThatAnyRequestShowsFailsTheSnapshot(long seed, @TempDir Path directory) {
		Random random = new Random(new Random(seed).nextLong());
		int[] genes = random.ints(2 * RULES + 4, 0, 10_000).toArray();
		Path file = directory.resolve("access.txt");
		Map<String, Boolean> before;
		try (App app = site(genes)) {
			before = answers(app);
			Snapshots.write(app.rules().accessMap(), file);
		}
		// A change below a rule that covers everything has no effect, so several are
		// tried.
		for (int tries = 0; tries < 60; tries++) {
			try (App app = site(mutate(genes, random))) {
				if (!answers(app).equals(before)) {
					Snapshots.changes(app.rules().accessMap(), file).contains("Access differs");
					return;
				}
			}
		}
		throw new AssertionError("No change had an effect");
	}

	private static int[] mutate(int[] genes, Random random) {
		int[] changed = genes.clone();
		if (random.nextInt(4) == 0) {
			int rule = 2 * random.nextInt(RULES - 1);
			System.arraycopy(genes, rule, changed, rule + 2, 2);
			System.arraycopy(genes, rule + 2, changed, rule, 2);
		}
		else {
			changed[random.nextInt(genes.length)] = random.nextInt(10_000);
		}
		return changed;
	}

	private static App site(int[] genes) {
		int rest = 2 * RULES;
		return Site.with((urls, rules) -> {
			for (int i = 0; i < rest; i += 2) {
				decide(urls.requestMatchers(pick(MATCHERS, genes[i])), genes[i + 1], rules);
			}
			decide(urls.anyRequest(), genes[rest], rules);
		}, (http) -> {
			if (genes[rest + 1] % 4 == 0) {
				http.securityMatcher(RequestMatchers.not(pick(MATCHERS, genes[rest + 1] / 4)));
			}
			switch (genes[rest + 2] % 5) {
				case 0 -> http.anonymous((guests) -> guests.disable());
				case 1 -> http.anonymous((guests) -> guests.authorities("ROLE_B"));
				default -> http.formLogin((login) -> login.permitAll());
			}
		})
			.with("logging.level.root=off",
					"authorize-request.role-hierarchy="
							+ pick(List.of("A > B", "B > A", "A > MANAGER", "MANAGER > B"), genes[rest + 3]))
			.start();
	}

	private static void decide(AuthorizeHttpRequestsConfigurer<HttpSecurity>.AuthorizedUrl url, int gene,
			AuthorizeRequestRules rules) {
		pick(List.<Runnable>of(url::permitAll, url::denyAll, url::authenticated, url::fullyAuthenticated,
				url::anonymous, url::rememberMe, () -> url.hasRole("A"), () -> url.hasRole("B"),
				() -> url.hasAuthority("A"), () -> url.hasAllRoles("A", "B"), () -> url.not().hasRole("B"),
				() -> url.access(anyOf(hasRole("A"), hasAuthority("read"))),
				() -> url.access(allOf(hasRole("B"), AuthorizationManagers.not(hasRole("A")))),
				() -> url.access(new WebExpressionAuthorizationManager("hasRole('A') and !isRememberMe()")),
				() -> url.access(rules.access("hasRole('B') or hasIpAddress('10.0.0.0/8')")),
				() -> url.access(rules.access("!hasRole('B') and request.queryString == null")),
				() -> url.access(IpAddressAuthorizationManager.hasIpAddress("127.0.0.0/8")),
				() -> url.access(IpAddressAuthorizationManager.hasIpAddress("10.0.0.0/8"))), gene)
			.run();
	}

	private static <T> T pick(List<T> choices, int gene) {
		return choices.get(gene % choices.size());
	}

	/**
	 * Sends each request as each caller, and holds the map's cells to the answers.
	 */
	private static Map<String, Boolean> answers(App app) {
		AccessMap map = app.rules().accessMap();
		// The authority A has the label A, unless the role of that name has a column too.
		// A rule that only the HEAD requests of a GET route meet gives no column.
		boolean labelIsTheAuthority = !map.callers().contains("'A'") && map.routes()
			.stream()
			.anyMatch(
					(route) -> String.valueOf(route.note()).split("; HEAD: \\(")[0].matches(".*(?<!hasRole\\()'A'.*"));
		Map<String, String> labels = labelIsTheAuthority ? Map.of("'A'", "A", "A", "no column") : Map.of();
		Map<String, Boolean> answers = new HashMap<>();
		for (String request : REQUESTS) {
			String[] parts = request.split(" ");
			Route route = map.routes()
				.stream()
				.filter((each) -> each.path().equals(parts[3]) && List.of("*", parts[0]).contains(each.verb()))
				.findFirst()
				.orElse(null);
			CALLERS.forEach((column, caller) -> {
				for (String query : List.of("", "?q=1")) {
					boolean ran = ran(app, parts[0], parts[1], query, caller);
					answers.put(request + column + query, ran);
					AccessMap.Access cell = (route != null) ? route.access().get(labels.getOrDefault(column, column))
							: null;
					if (cell != null) {
						assertThat(cell.verdict()).as("%s%s for %s, on %s", request, query, column, route)
							.isNotEqualTo(ran ? Verdict.DENIED : Verdict.ALLOWED);
					}
				}
			});
		}
		return answers;
	}

	private static boolean ran(App app, String verb, String path, String query, String caller) {
		// A regex matcher reads the servlet path, which MockMvc does not set by itself.
		MockHttpServletRequestBuilder request = MockMvcRequestBuilders.request(HttpMethod.valueOf(verb), path + query)
			.servletPath(path);
		if (!caller.isEmpty()) {
			request.header("X-Caller", caller);
		}
		if (!query.isEmpty()) {
			request.header("X-Key", "a");
		}
		int before = Handlers.runs();
		Throwable thrown = catchThrowable(() -> app.mvc().perform(request));
		RequestContextHolder.resetRequestAttributes();
		SecurityContextHolder.clearContext();
		// Outside each chain, nothing turns a denial into a status.
		if (thrown != null) {
			assertThat(NestedExceptionUtils.getMostSpecificCause(thrown)).isInstanceOfAny(AccessDeniedException.class,
					AuthenticationException.class);
		}
		return Handlers.runs() > before;
	}

}
