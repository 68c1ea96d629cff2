package io.github.authorizerequest.internal.snapshot;

import java.nio.file.Path;
import java.util.List;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.map.Maps;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.security.web.access.intercept.AuthorizationFilter;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The application's own servlet filters are on the map, and in its snapshot.
 */
class ServletFiltersTests {

	@TempDir
	Path directory;

	@Test
	void aRowNamesTheFiltersThatARealServerRunsForIt() {
		try (App app = app("/admin/*", "/users/me", "*.pdf", "/docs/**").serve()) {
			AccessMap map = app.rules().accessMap();
			for (String path : List.of("/admin/users", "/users/me")) {
				app.stops(418, "-", path);
				assertThat(filters(map, path)).singleElement().asString().endsWith("ApiKeys");
			}
			app.stops(418, "-", "/pages/plan.pdf");
			app.allows("-", "/pages/plan");
			assertThat(filters(map, "/pages/{name}")).singleElement().asString().endsWith("ApiKeys on /**/*.pdf");
			app.allows("-", "/any");
			assertThat(filters(map, "/any")).isEmpty();
			// The server takes two stars for a name.
			app.allows("-", "/docs/plan");
			assertThat(filters(map, "/docs/{slug:[a-z]+}")).doesNotContain("ApiKeys");
		}
	}

	@Test
	void aNarrowedPatternFailsTheSnapshotWithoutAServer() {
		Path file = write(app("/admin/*"));
		assertThat(file).content().containsPattern("GET /admin/users .*\\| filters: \\S*ApiKeys\n");
		try (App app = app("/admin/*").start()) {
			app.rules().accessMap().verify(file);
		}
		try (App app = app("/admin/users").start()) {
			Snapshots.changes(app.rules().accessMap(), file)
				.containsPattern("Wider:\n(.*\n)*    GET /admin/\\{id}: no longer passes the filter \\S*ApiKeys")
				.doesNotContain("GET /admin/users");
		}
	}

	@Test
	void aFilterForAllRoutesIsNamedOnce() {
		Path file = write(app());
		assertThat(file).content().containsOnlyOnce("ApiKeys").contains("filters for all routes: ");
		try (App app = app().start()) {
			app.rules().accessMap().verify(file);
		}
		try (App app = Site.with((urls, rules) -> urls.anyRequest().permitAll()).start()) {
			Snapshots.changes(app.rules().accessMap(), file)
				.contains("Wider:\n    each route: no longer passes the filter")
				.containsOnlyOnce("ApiKeys");
		}
	}

	@Test
	void aFilterThatLeavesAChainForSomePathsFailsTheSnapshot() {
		Site.Urls open = (urls, rules) -> urls.anyRequest().permitAll();
		Path file = write(Site.with(open,
				(http) -> http.securityMatcher("/admin/**").addFilterBefore(new ApiKeys(), AuthorizationFilter.class)));
		try (App app = Site.with(open, (http) -> http.securityMatcher("/admin/**")).start()) {
			Snapshots.changes(app.rules().accessMap(), file)
				.contains("GET /admin/users: no longer passes the filter ApiKeys")
				.doesNotContain("/any");
		}
	}

	private Path write(App app) {
		try (App started = app.start()) {
			return Snapshots.write(started.rules().accessMap(), this.directory.resolve("access.txt"));
		}
	}

	private static List<String> filters(AccessMap map, String path) {
		return RouteNote.read(Maps.route(map, path).note()).all(RouteNote.Clause.FILTER);
	}

	private static App app(String... patterns) {
		FilterRegistrationBean<Filter> keys = new FilterRegistrationBean<>(new ApiKeys());
		keys.addUrlPatterns(patterns);
		return Site.with((urls, rules) -> urls.anyRequest().permitAll())
			.withBean("keys", FilterRegistrationBean.class, keys);
	}

	static class ApiKeys implements Filter {

		@Override
		public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {
			((HttpServletResponse) response).setStatus(418);
		}

	}

}
