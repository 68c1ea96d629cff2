package io.github.authorizerequest.internal.map;

import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import javax.tools.ToolProvider;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.springframework.security.authorization.AuthorizationManagers.allOf;
import static org.springframework.security.authorization.AuthorizationManagers.anyOf;

/**
 * Generates applications with all three layers, and sends requests for each cell that
 * claims to know. {@code -Dapplications} sets how many.
 */
class GeneratedApplicationTests {

	private static final List<String> PATHS = List.of("/a/b", "/b", "/c/{x}", "/d/{x}/a", "/e/**", "/f/{x}.txt",
			"/{x}/g/g/g", "/h", "/i/{x}", "/j");

	private static final List<String> ALL_LAYERS = List.of("hasRole('A')", "hasRole('B')", "hasAnyRole('B', 'C')",
			"hasAllRoles('A', 'C')", "hasAuthority('read')", "hasRole(@checks.C)", "isAuthenticated()", "isAnonymous()",
			"isFullyAuthenticated()", "permitAll", "denyAll", "@checks.has('read')", "@checks.query()",
			"@checks.nothing()", "authentication.name == 'bob'");

	static LongStream seeds() {
		return LongStream.rangeClosed(1, Long.getLong("applications", 16));
	}

	@ParameterizedTest
	@MethodSource("seeds")
	void allowedAndDeniedAreNeverWrong(long seed, @TempDir Path classes) throws Exception {
		Random random = new Random(new Random(seed).nextLong());
		String prefix = (seed % 5 == 0) ? "GROUP_" : "ROLE_";
		String source = source(random);
		try (App app = App.of(compile(source, "Of" + seed, classes))
			.withBean("random", Random.class, random)
			.withInitializer((context) -> context.registerBean(GrantedAuthorityDefaults.class, prefix))
			.with("authorize-request.role-hierarchy=A > B", "logging.level.root=off",
					"authorize-request.unannotated=" + pick(random, "allow", "allow", "deny"),
					"spring.main.lazy-initialization=" + (seed % 4 == 0),
					"authorize-request.enabled=" + (seed % 12 != 0))
			.start()) {
			Function<String, String> authorities = (label) -> label.equals("authenticated") ? "-"
					: label.replaceAll("\\b([A-Z]+)\\b", prefix + "$1");
			AccessMap plain = app.rules().accessMap();
			Map<String, Authentication> callers = new LinkedHashMap<>();
			callers.put("anonymous", null);
			Stream.of("authenticated", "A,C", "B,read", "bob as C", "remembered A,read")
				.forEach((label) -> callers.put(label, HeaderLogin.caller(authorities.apply(label))));
			for (AccessMap map : List.of(plain, app.rules().accessMap(callers))) {
				assertThat(check(app, map, authorities, random, source)).isGreaterThan(10);
			}
		}
	}

	private static int check(App app, AccessMap map, Function<String, String> authorities, Random random,
			String source) {
		int sure = 0;
		for (Route route : map.routes().stream().filter((each) -> !each.exempt()).toList()) {
			for (Map.Entry<String, Access> cell : route.access().entrySet()) {
				Verdict verdict = cell.getValue().verdict();
				for (int i = 0; i < 5 && verdict != Verdict.DEPENDS; i++, sure++) {
					String line = (route.verb().equals("*") ? pick(random, "GET", "POST") : "GET") + " "
							+ route.path()
								.replace("{x}", pick(random, "a", "b", "1"))
								.replace("/**", pick(random, "", "/", "/a", "/b/a"))
							+ pick(random, "", "?q=1");
					String caller = cell.getKey().equals("anonymous") ? null : authorities.apply(cell.getKey());
					int before = Handlers.runs();
					Throwable failure = catchThrowable(() -> app.send(caller, line));
					assertThat(Handlers.runs() - before).as("%s for %s (%s) in%n%s", line, cell, failure, source)
						.isEqualTo((verdict == Verdict.ALLOWED) ? 1 : 0);
				}
			}
		}
		return sure;
	}

	private static String source(Random random) {
		StringBuilder source = new StringBuilder("""
				package io.github.authorizerequest.internal.map;
				import jakarta.annotation.security.*;
				import io.github.authorizerequest.AuthorizeRequest;
				import io.github.authorizerequest.support.Handlers;
				import org.springframework.security.access.annotation.Secured;
				import org.springframework.security.access.prepost.*;
				import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
				import org.springframework.web.bind.annotation.*;
				@EnableMethodSecurity(prePostEnabled = %s, securedEnabled = %s, jsr250Enabled = %s) class Setup {}
				""".formatted(random.nextInt(6) > 0, random.nextInt(4) > 0, random.nextInt(4) > 0));
		for (int i = 0; i < PATHS.size(); i++) {
			String path = PATHS.get(i);
			if (i == 0 || i == 2) {
				source.append(pick(random, "", "", methodSecurity(random, "")))
					.append((i == 0) ? " class Base {\n" : " @RestController class Pages extends Base {\n");
			}
			source.append(pick(random, "", "@AuthorizeRequest(\"" + rule(random, 2, path) + "\")"))
				.append(methodSecurity(random, path))
				.append("@%sMapping(\"%s\") public %s String handler%d(%s) { return Handlers.ran(); }%n".formatted(
						pick(random, "Get", "Request"), path, (random.nextInt(8) == 0) ? "final" : "", i,
						path.contains("{x}") ? "@PathVariable String x" : ""))
				.append((i == 1) ? "}\n" : "");
		}
		return source.append("}\n").toString();
	}

	private static String methodSecurity(Random random, String path) {
		return pick(random, "", " @PreAuthorize(\"" + rule(random, 2, path) + "\") ")
				+ pick(random, "", "", "", " @Secured({\"ROLE_B\", \"read\"}) ", " @Secured({}) ")
				+ pick(random, "", "", "", "", " @RolesAllowed({\"B\", \"C\"}) ", " @PermitAll ", " @DenyAll ");
	}

	private static String rule(Random random, int depth, String path) {
		return switch ((depth == 0) ? 0 : random.nextInt(7)) {
			case 3 -> "!(" + rule(random, depth - 1, path) + ")";
			case 4 -> "(" + rule(random, depth - 1, path) + " and " + rule(random, depth - 1, path) + ")";
			case 5, 6 -> "(" + rule(random, depth - 1, path) + " or " + rule(random, depth - 1, path) + ")";
			default -> (path.contains("{x}") && random.nextInt(6) == 0) ? "#x == 'a'"
					: ALL_LAYERS.get(random.nextInt(ALL_LAYERS.size()));
		};
	}

	// The classes join this class's loader, in which proxies can be defined for them.
	private static Class<?>[] compile(String source, String suffix, Path classes) throws Exception {
		Path file = Files.writeString(classes.resolve("Source.java"),
				source.replaceAll("\\b(Setup|Base|Pages)\\b", "$1" + suffix));
		assertThat(ToolProvider.getSystemJavaCompiler()
			.run(null, null, null, "-proc:none", "-parameters", "-d", classes.toString(), file.toString())).as(source)
			.isZero();
		Path folder = classes.resolve(GeneratedApplicationTests.class.getPackageName().replace('.', '/'));
		List<Class<?>> defined = new ArrayList<>();
		for (String name : List.of("Base", "Pages", "Setup")) {
			defined
				.add(MethodHandles.lookup().defineClass(Files.readAllBytes(folder.resolve(name + suffix + ".class"))));
		}
		return new Class<?>[] { defined.get(1), defined.get(2), UrlRules.class, Checks.class };
	}

	private static String pick(Random random, String... choices) {
		return choices[random.nextInt(choices.length)];
	}

	@Component("checks")
	public static class Checks extends GrantFixtures.Grants {

		public final String C = "C";

		public boolean query() {
			return ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getRequest()
				.getQueryString() != null;
		}

		public Boolean nothing() {
			return null;
		}

	}

	static class UrlRules {

		@Bean
		RouterFunction<ServerResponse> functions() {
			return RouterFunctions.route()
				.path("/a", (nest) -> nest.GET("/function/{x}", (request) -> ServerResponse.ok().body(Handlers.ran())))
				.build();
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules, Random random) {
			switch (random.nextInt(6)) {
				case 0 -> http.anonymous((anonymous) -> anonymous.disable());
				case 1 -> http.anonymous((anonymous) -> anonymous.authorities("ROLE_B"));
				case 2 -> http.securityMatcher("/a/**", "/c/a", "/e/**", "/f/*");
				case 3 -> http.securityMatcher("/b", "/c/a", "/i/b").anonymous((guest) -> guest.authorities("ROLE_B"));
				default -> http.formLogin((login) -> login.permitAll());
			}
			return HeaderLogin.addTo(http).authorizeHttpRequests((requests) -> {
				for (int i = 0; i < 7; i++) {
					String pattern = pick(random, "/a/**", "/b", "/c/a", "/c/*", "/c/{v:\\d+}", "/d/{v}/a", "/e/**",
							"/e/*/a", "/e", "/f/a.*", "/f/{*rest}", "/h", "/i/{v}");
					var url = switch (random.nextInt(14)) {
						case 0 -> requests.requestMatchers(HttpMethod.POST, pattern);
						case 1 -> requests.requestMatchers(rules.annotatedHandlers());
						case 2 -> requests
							.requestMatchers(new AndRequestMatcher(PathPatternRequestMatcher.pathPattern(pattern),
									RegexRequestMatcher.regexMatcher(".*q=1")));
						default -> requests.requestMatchers(pattern);
					};
					AuthorizationManager<RequestAuthorizationContext> ours = rules.access(rule(random, 2, ""));
					AuthorizationManager<RequestAuthorizationContext> read = AuthorityAuthorizationManager
						.hasAuthority("read");
					List<Runnable> choices = List.of(url::permitAll, url::denyAll, url::authenticated, url::anonymous,
							url::fullyAuthenticated, () -> url.hasRole("B"), () -> url.hasAllRoles("A", "B"),
							() -> url.not().hasRole("B"), () -> url.access(ours), () -> url.access(ours),
							() -> url.access(anyOf(read, ours)), () -> url.access(allOf(ours, read)),
							() -> url.access(new WebExpressionAuthorizationManager("hasRole('C') or #v == 'a'")),
							() -> url.access((caller, context) -> new AuthorizationDecision(
									context.getRequest().getQueryString() == null)));
					choices.get(random.nextInt(choices.size())).run();
				}
				var rest = requests.anyRequest();
				List.<Runnable>of(rest::authenticated, rest::permitAll).get(random.nextInt(2)).run();
			}).build();
		}

	}

}
