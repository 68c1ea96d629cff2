package io.github.authorizerequest.internal.endpoint;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.HtmlUtils;

import static org.assertj.core.api.Assertions.assertThat;

class AccessPageTests {

	@Test
	void aFewCallersGetAColumnThatNamesTheLayer() {
		try (App app = Site.with((urls, rules) -> urls.requestMatchers("/any").denyAll().anyRequest().hasRole("USER"))
			.start()) {
			assertThat(text(page(app))).contains("Who can reach it anonymous authenticated MANAGER USER",
					"hasRole('MANAGER') USER and MANAGER \u2715 denied URL rules, handler's rule \u2715 denied URL rules, "
							+ "handler's rule + needs more URL rules + needs more handler's rule",
					"+ needs more method security", "no rule USER \u2715 denied URL rules",
					"no rule nobody \u2715 denied URL rules \u2715 denied URL rules \u2715 denied URL rules");
			app.guards("/reports", "USER,MANAGER", "MANAGER");
		}
	}

	@Test
	void manyCallersGetWordsAlone() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().authenticated())
			.with("authorize-request.role-hierarchy=ADMIN > MANAGER",
					"authorize-request.known-authorities=a,b,c,d,e,f,g")
			.start()) {
			assertThat(text(page(app))).contains(
					"Who can reach it GET /admin/users Site#page \u26a0 no rule anyone logged in",
					"hasRole('MANAGER') MANAGER allowed: ADMIN, MANAGER");
		}
	}

	@Test
	void theApplicationsRoutesComeFirstAndOnlyAnUnguardedControllerIsFlagged() {
		try (App app = Site.with((urls, rules) -> urls.anyRequest().permitAll()).start()) {
			String page = page(app);
			assertThat(text(page))
				.containsSubsequence("/profile view forward:/users/me URL rules only it depends",
						"/staff Site#staff @PreAuthorize", "of the framework",
						"/error BasicErrorController#error no rule (exempt)")
				.doesNotContain("in full");
			assertThat(page.split("class=\"open\"")).hasSize(10);
			assertThat(page).contains("<details>", "may still refuse");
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
			assertThat(page).doesNotContain("<i>", "<!--");
			assertThat(text(page)).contains("/<i> ", "params(<i>)", "a request may match header " + odd,
					"header " + odd + ": " + odd + "0");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "one authority", "a deep hierarchy", "many authorities", "a header", "ten callers" })
	void aThousandRoutesAndThreeHundredAuthoritiesTakeUnderAMegabyte(String shape) {
		Random random = new Random(1);
		List<String> names = IntStream.range(0, shape.equals("ten callers") ? 7 : 300)
			.mapToObj((i) -> "ROLE_SYSTEM_RESOURCE_EDIT" + i)
			.toList();
		try (App app = Site.with((urls, rules) -> {
			if (shape.equals("a header")) {
				urls.requestMatchers(new RequestHeaderRequestMatcher("X-Internal-Key")).hasRole("ROBOT");
			}
			for (int i = 0; i < 1_000; i++) {
				String own = names.get(i % names.size());
				urls.requestMatchers("/api/v1/resources" + i + "/**")
					.hasAnyAuthority(names.stream()
						.filter((name) -> name.equals(own)
								|| (shape.equals("many authorities") && random.nextInt(8) == 0))
						.toArray(String[]::new));
			}
		})
			.with("authorize-request.role-hierarchy="
					+ (shape.equals("a deep hierarchy") ? String.join(" > ", names) : ""))
			.start()) {
			IntStream.range(0, 1_000)
				.forEach((i) -> register(app, RequestMappingInfo.paths("/api/v1/resources" + i + "/{id}")));
			assertThat(page(app).getBytes(StandardCharsets.UTF_8).length).isBetween(200_000, 1_000_000);
		}
	}

	private static void register(App app, RequestMappingInfo.Builder route) {
		RequestMappingHandlerMapping mapping = app.bean(RequestMappingHandlerMapping.class);
		mapping.registerMapping(route.methods(RequestMethod.GET).options(mapping.getBuilderConfiguration()).build(),
				app.bean(Site.class), ReflectionUtils.findMethod(Site.class, "page"));
	}

	private static String page(App app) {
		return AccessPage.render(app.bean(AccessMapper.class).model(null));
	}

	// What a reader sees of the tables with scripts blocked.
	private static String text(String page) {
		String main = page.substring(page.indexOf("<main>"), page.indexOf("</main>"));
		return HtmlUtils.htmlUnescape(main.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ").strip());
	}

}
