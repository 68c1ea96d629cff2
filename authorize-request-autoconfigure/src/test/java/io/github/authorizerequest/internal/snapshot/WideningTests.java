package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.security.access.expression.AbstractSecurityExpressionHandler;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactories;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.authorization.UnknownManager;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.ELRequestMatcher;
import org.springframework.security.web.util.matcher.IpAddressMatcher;
import org.springframework.security.web.util.matcher.MediaTypeRequestMatcher;
import org.springframework.security.web.util.matcher.ParameterRequestMatcher;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.springframework.security.web.util.matcher.RegexRequestMatcher.regexMatcher;

/**
 * Each change lets a request in that was denied, and so must fail the snapshot.
 */
class WideningTests {

	@TempDir
	private Path directory;

	static Stream<RequestMatcher> matchers() {
		return Stream.of(regexMatcher("/assets/.*\\.js"), new RequestHeaderRequestMatcher("X-Key"),
				new IpAddressMatcher("10.0.0.0/8"), (request) -> request.getHeader("X-Key") != null);
	}

	@ParameterizedTest
	@MethodSource("matchers")
	void belowAMatcherThatReadsTheRequest(RequestMatcher matcher) {
		widens((wider) -> Site.with((urls, rules) -> {
			urls.requestMatchers(matcher).permitAll();
			admin(wider).add(urls, rules);
		}), App.ANONYMOUS, "/admin/users");
	}

	@Test
	void belowAnIgnoredRegex() {
		widens((wider) -> Site.with(admin(wider))
			.withBean("ignoring", WebSecurityCustomizer.class,
					(web) -> web.ignoring().requestMatchers(regexMatcher(".*\\.js"))),
				App.ANONYMOUS, "/admin/users");
	}

	@Test
	void belowAChainThatAHeaderChooses() {
		widens((wider) -> Site.with(admin(wider))
			.withInitializer((context) -> context.registerBean("byHeader", SecurityFilterChain.class,
					() -> new DefaultSecurityFilterChain(new RequestHeaderRequestMatcher("X-Key")),
					(bean) -> bean.setAttribute(AbstractBeanDefinition.ORDER_ATTRIBUTE, -1))),
				App.ANONYMOUS, "/admin/users");
	}

	@Test
	void inARegexRuleOrARuleWithTheRoutesOwnPattern() {
		widens((wider) -> Site.with(only(regexMatcher("/admin/[a-z]+"), wider)), App.ANONYMOUS, "/admin/users");
		widens((wider) -> Site.with(only(PathPatternRequestMatcher.pathPattern("/docs/{slug:[a-z]+}"), wider)),
				App.ANONYMOUS, "/docs/intro");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aRoleBecomesAnAuthorityOfItsName(boolean toRole) {
		widens((wider) -> Site
			.with((urls, rules) -> urls.anyRequest().hasAuthority((wider == toRole) ? "ROLE_Admin" : "Admin")),
				toRole ? "ROLE_Admin" : "Admin", "/admin/users");
	}

	@Test
	void aHierarchyIsReversedBesideAPublicPath() {
		widens((wider) -> Site
			.with((urls, rules) -> urls.requestMatchers("/users/register")
				.permitAll()
				.requestMatchers(HttpMethod.DELETE, "/users/{id}")
				.hasRole("ADMIN")
				.anyRequest()
				.denyAll())
			.with("authorize-request.role-hierarchy=" + (wider ? "MANAGER > ADMIN" : "ADMIN > MANAGER")), "MANAGER",
				"DELETE /users/7");
	}

	@Test
	@SuppressWarnings("deprecation")
	void aHierarchyIsReversedInTheHandlerOfMethodSecurity() {
		widens((wider) -> {
			DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
			handler.setRoleHierarchy(
					RoleHierarchyImpl.fromHierarchy(wider ? "ROLE_USER > ROLE_MANAGER" : "ROLE_MANAGER > ROLE_USER"));
			return Site.with((urls, rules) -> urls.anyRequest().permitAll())
				.withBean("handler", MethodSecurityExpressionHandler.class, handler);
		}, "USER", "/staff");
	}

	@Test
	@SuppressWarnings("deprecation")
	void aHierarchyIsReversedUnderAHandlerOfTheApplicationsOwnClass() {
		for (String path : List.of("/staff", "/reports")) {
			widens((wider) -> {
				AbstractSecurityExpressionHandler<?> handler = path.equals("/staff")
						? new DefaultMethodSecurityExpressionHandler() {
						} : new DefaultHttpSecurityExpressionHandler() {
						};
				handler.setRoleHierarchy(RoleHierarchyImpl
					.fromHierarchy(wider ? "ROLE_USER > ROLE_MANAGER" : "ROLE_MANAGER > ROLE_USER"));
				return Site.with((urls, rules) -> urls.anyRequest().permitAll())
					.withInitializer((context) -> context.getBeanFactory().registerSingleton("handler", handler));
			}, "USER", path);
		}
	}

	@Test
	void aFactorIsDroppedThatOnlyAHandlersRuleAsksFor() {
		widens((wider) -> Site.with((urls, rules) -> urls.anyRequest().permitAll())
			.withBean("factors", AuthorizationManagerFactory.class, AuthorizationManagerFactories.multiFactor()
				.requireFactors(
						wider ? new String[] { "FACTOR_OTT" } : new String[] { "FACTOR_OTT", "FACTOR_PASSWORD" })
				.build()), "MANAGER,FACTOR_OTT", "/reports");
	}

	@Test
	void onlyAHeadRequestGains() {
		widens((wider) -> Site.with((urls, rules) -> {
			urls.requestMatchers(HttpMethod.HEAD, "/admin/**").hasRole(wider ? "USER" : "ADMIN");
			urls.anyRequest().hasRole("ADMIN");
		}), "USER", "HEAD /admin/users");
	}

	@Test
	void aMatcherIsGivenOtherValues() {
		for (Function<String, RequestMatcher> matcher : List.<Function<String, RequestMatcher>>of(
				(key) -> new RequestHeaderRequestMatcher("X-Key", key.equals("plain") ? null : key),
				(key) -> new ParameterRequestMatcher(key.equals("plain") ? "key" : "other", "plain"),
				(key) -> new ELRequestMatcher(
						"hasHeader('" + (key.equals("plain") ? "X-Key" : "X-Other") + "', 'plain')"),
				(key) -> new MediaTypeRequestMatcher(new MediaType("text", key)),
				(key) -> new IpAddressMatcher(key.equals("plain") ? "127.0.0.0/8" : "10.0.0.0/8"))) {
			widens((wider) -> Site.with((urls, rules) -> urls.requestMatchers(matcher.apply(wider ? "plain" : "csv"))
				.permitAll()
				.anyRequest()
				.denyAll()), "USER", "/any?key=plain", "X-Key", "plain", "Accept", "text/plain");
		}
	}

	@Test
	void logsAndFilesOnDiskAreNoChange() throws IOException {
		Supplier<App> site = () -> Site
			.with((urls, rules) -> urls.requestMatchers("/uploads/**", "/*.js").permitAll().anyRequest().hasRole("A"))
			.with("spring.web.resources.static-locations=" + this.directory.resolve("static").toUri() + "/");
		Path file = write(site.get());
		Files.writeString(Files.createDirectories(this.directory.resolve("static/uploads")).resolve("a.txt"), "a");
		Files.writeString(this.directory.resolve("static/main-1f3a.js"), "");
		try (App app = site.get().with("logging.level.org.springframework.security=trace").start()) {
			assertThat(app.send(App.ANONYMOUS, "/uploads/a.txt").body()).isEqualTo("a");
			app.rules().accessMap().verify(file);
		}
		finally {
			LoggingSystem.get(App.class.getClassLoader()).setLogLevel("org.springframework.security", null);
		}
	}

	@Test
	void aClassOfSpringsThatCannotBeReadFailsWithTheReason() {
		Path file = write(Site.with(admin(false)));
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers("/any").access(new UnknownManager()).anyRequest().permitAll())
			.start()) {
			AccessMap map = app.rules().accessMap();
			String reason = "UnknownManager is a manager that this release does not know";
			assertThat(map.routes()).allSatisfy((route) -> {
				assertThat(route.note()).contains(reason);
				assertThat(route.access().values()).allMatch((cell) -> cell.verdict() == AccessMap.Verdict.DEPENDS);
			});
			Snapshots.changes(map, file).contains(reason);
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> Snapshots.write(map, file));
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	private static Site.Urls admin(boolean wider) {
		return only(PathPatternRequestMatcher.pathPattern("/admin/**"), wider);
	}

	private static Site.Urls only(RequestMatcher matcher, boolean wider) {
		return (urls, rules) -> urls.requestMatchers(matcher)
			.access(wider ? SingleResultAuthorizationManager.permitAll()
					: AuthorityAuthorizationManager.hasRole("ADMIN"))
			.anyRequest()
			.authenticated();
	}

	private void widens(Function<Boolean, App> site, String caller, String line, String... headers) {
		Path file;
		try (App before = site.apply(false).start()) {
			assertThat(before.send(caller, line, headers).runs()).as("runs before").isZero();
			file = Snapshots.write(before.rules().accessMap(), this.directory.resolve("access.txt"));
			before.rules().accessMap().verify(file);
		}
		try (App after = site.apply(true).start()) {
			after.allows(caller, line, headers);
			Snapshots.changes(after.rules().accessMap(), file).contains("Access differs");
		}
	}

	private Path write(App site) {
		try (App app = site.start()) {
			return Snapshots.write(app.rules().accessMap(), this.directory.resolve("access.txt"));
		}
	}

}
