package io.github.authorizerequest.internal.endpoint;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.internal.findings.Findings;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.http.HttpMethod;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.filter.CommonsRequestLoggingFilter;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.HtmlUtils;

import static org.assertj.core.api.Assertions.assertThat;

class AccessPageTests {

	@Test
	void aFewCallersGetAColumnThatNamesTheLayer() {
		try (App app = Site.with((urls, rules) -> urls.requestMatchers("/any").denyAll().anyRequest().hasRole("USER"))
			.start()) {
			String page = page(app);
			assertThat(text(page)).contains("Who can reach it Rules anonymous authenticated MANAGER USER");
			assertThat(row(page, "GET /reports")).contains("USER and MANAGER hasRole('MANAGER') URL rule: ")
				.endsWith("\u2715 denied URL rules, handler's rule \u2715 denied URL rules, handler's rule "
						+ "+ needs more URL rules + needs more handler's rule");
			assertThat(row(page, "GET /staff")).endsWith("+ needs more method security");
			assertThat(row(page, "* /any")).contains("nobody no rule on the handler URL rule: /any")
				.endsWith(" \u2715 denied URL rules".repeat(4));
			app.guards("/reports", "USER,MANAGER", "MANAGER");
		}
	}

	@Test
	void manyCallersGetWordsAlone() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().authenticated())
			.with("authorize-request.role-hierarchy=ADMIN > MANAGER",
					"authorize-request.known-authorities=a,b,c,d,e,f,g")
			.start()) {
			assertThat(text(page(app)))
				.contains("Who can reach it Rules GET /admin/users", "MANAGER hasRole('MANAGER')")
				.doesNotContain("\u2713");
		}
	}

	@Test
	void theApplicationsRoutesComeFirst() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().permitAll()).start()) {
			assertThat(text(page(app))).containsSubsequence("Who can reach it", "/profile view forward:/users/me",
					"it depends", "/staff Site#staff MANAGER @PreAuthorize", "of the framework",
					"/error BasicErrorController#error anyone no rule on the handler (exempt)");
		}
	}

	@Test
	void aRowNamesTheFiltersForItsPathsAndThoseForAllAreNamedOnce() {
		FilterRegistrationBean<Filter> keys = new FilterRegistrationBean<>(new KeyFilter());
		keys.addUrlPatterns("/admin/*");
		try (App app = Site.with((urls, rules) -> urls.anyRequest().permitAll())
			.withBean("keys", FilterRegistrationBean.class, keys)
			.withBean("audit", Filter.class, new AuditFilter())
			.start()) {
			String page = page(app);
			assertThat(row(page, "GET /admin/users")).containsPattern("anyone, unless the filter \\S*KeyFilter");
			assertThat(row(page, "GET /users/me")).doesNotContain("Filter");
			assertThat(page).containsOnlyOnce("AuditFilter");
		}
	}

	@Test
	void aRowShowsThatHeadGetsRoundItsUrlRule() {
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers(HttpMethod.GET, "/admin/**")
				.hasRole("ADMIN")
				.anyRequest()
				.authenticated())
			.start()) {
			app.allows("-", "HEAD /admin/users");
			String page = page(app);
			assertThat(row(page, "GET /admin/users")).contains("HEAD", "anyone logged in", "? depends");
			assertThat(row(page, "GET /users/me")).doesNotContain("HEAD");
		}
	}

	@Test
	void rulesThatCouldNotBeReadAreNotTakenForASoundApplication() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().permitAll()).start()) {
			AccessPage page = pageOf(app);
			Findings none = new Findings(List.of(), List.of("GET /any: <i>no field"), (open) -> "");
			assertThat(text(page.html(page.model(), new FindingsList(none))))
				.startsWith("Findings 0 findings Some rules could not be read")
				.contains("GET /any: <i>no field");
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 1, 30 })
	void theUsersTextStaysText(int size) {
		String odd = "<i>\"$1\\<!-- cells -->";
		try (App app = Site
			.with((urls, rules) -> urls.requestMatchers(new RequestHeaderRequestMatcher(odd))
				.hasAnyAuthority(IntStream.range(0, size).mapToObj((i) -> odd + i).toArray(String[]::new))
				.anyRequest()
				.hasAuthority(odd))
			.start()) {
			register(app, RequestMappingInfo.paths("/<i>").params("<i>"));
			String page = page(app);
			assertThat(page.substring(page.indexOf('\n'))).doesNotContain("<i>", "<!--");
			assertThat(text(page)).contains("/<i> ", "params(<i>)", "a request may match header " + odd,
					"header " + odd + ": " + odd + "0");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "one authority", "a deep hierarchy", "many authorities", "a header", "ten callers",
			"only findings" })
	void aThousandRoutesAndThreeHundredAuthoritiesTakeUnder500Kilobytes(String shape) {
		Random random = new Random(1);
		List<String> names = IntStream.range(0, shape.equals("ten callers") ? 7 : 300)
			.mapToObj((i) -> "ROLE_SYSTEM_RESOURCE_EDIT" + i)
			.toList();
		try (App app = Site.with((urls, rules) -> {
			if (shape.equals("a header")) {
				urls.requestMatchers(new RequestHeaderRequestMatcher("X-Internal-Key")).hasRole("ROBOT");
			}
			for (int i = 0; i < 1_000 && !shape.equals("only findings"); i++) {
				String own = names.get(i % names.size());
				urls.requestMatchers("/api/v1/resources" + i + "/**")
					.hasAnyAuthority(names.stream()
						.filter((name) -> name.equals(own)
								|| (shape.equals("many authorities") && random.nextInt(8) == 0))
						.toArray(String[]::new));
			}
			urls.anyRequest().authenticated();
		})
			.with("authorize-request.role-hierarchy="
					+ (shape.equals("a deep hierarchy") ? String.join(" > ", names) : ""))
			.start()) {
			IntStream.range(0, 1_000)
				.forEach((i) -> register(app, RequestMappingInfo
					.paths("/api/v1/resources" + i + "/envs/{env}/clusters/{clusterName}/namespaces/{namespaceName}")));
			String page = page(app);
			assertThat(page.getBytes(StandardCharsets.UTF_8).length).isLessThan(500_000);
			assertThat(text(page).split("GET /api/v1/resources")).hasSizeGreaterThan(1_000);
		}
	}

	private static void register(App app, RequestMappingInfo.Builder route) {
		RequestMappingHandlerMapping mapping = app.bean(RequestMappingHandlerMapping.class);
		mapping.registerMapping(route.methods(RequestMethod.GET).options(mapping.getBuilderConfiguration()).build(),
				app.bean(Site.class), ReflectionUtils.findMethod(Site.class, "page"));
	}

	private static String page(App app) {
		return pageOf(app).html();
	}

	private static AccessPage pageOf(App app) {
		return new AccessPage(app.bean(AccessMapper.class), app.context().getBeanProvider(AccessMapCallers.class));
	}

	private static String row(String page, String route) {
		return page.lines()
			.filter((line) -> line.startsWith("<tr") && line.contains("<code>" + route + "</code>"))
			.map((line) -> text("<main>" + line + "</main>"))
			.findFirst()
			.orElseThrow();
	}

	// What a reader sees with scripts blocked.
	static String text(String page) {
		String main = page.substring(page.indexOf("<main>"), page.indexOf("</main>"))
			.replaceAll("(?s)<template.*</template>", "");
		return HtmlUtils.htmlUnescape(main.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ").strip());
	}

	static class KeyFilter extends CommonsRequestLoggingFilter {

	}

	static class AuditFilter extends KeyFilter {

	}

}
