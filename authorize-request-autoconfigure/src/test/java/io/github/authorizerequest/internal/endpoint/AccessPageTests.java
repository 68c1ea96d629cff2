package io.github.authorizerequest.internal.endpoint;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.web.util.HtmlUtils;

import static org.assertj.core.api.Assertions.assertThat;

class AccessPageTests {

	private static final Access OPEN = new Access(Verdict.ALLOWED, Verdict.ALLOWED);

	// The signs are for anonymous, authenticated, R2 and R3. Others are as authenticated.
	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			value = { "AAAA|\u2713 anyone", "-AAA|\u2713 anyone logged in others denied by handler's rule",
					"--AA|\u2713 R2, R3 others denied by handler's rule",
					"AA-A|\u2713 anyone except R2 others denied by handler's rule",
					"A---|\u2713 anyone not logged in others denied by handler's rule",
					"??A?|\u2713 R2 ? depends for anyone else",
					"-?A-|\u2713 R2 ? depends for anyone else logged in except R3 others denied by handler's rule",
					"?AA?|\u2713 anyone logged in except R3 ? depends for anyone not logged in, R3",
					"----|\u2715 nobody with a single role or authority denied by handler's rule" })
	void beyondTenCallersItSaysInWordsWhoCanReachARoute(String signs, String words) {
		List<String> callers = callers(11, "R");
		Route route = route("/a", "x", callers,
				(i) -> new Access(Verdict.ALLOWED, Verdict.values()["-?A".indexOf(signs.charAt((i < 4) ? i : 1))]));
		assertThat(text(render(callers, route))).isEqualTo("Route Rule Who can reach it GET /a H#m x " + words);
	}

	@Test
	void upToTenCallersEachHasAColumnThatNamesTheLayer() {
		List<String> callers = callers(10, "R");
		List<Access> cells = List.of(new Access(Verdict.DENIED, Verdict.DEPENDS, Verdict.DENIED),
				new Access(Verdict.DEPENDS, Verdict.ALLOWED, Verdict.DENIED),
				new Access(Verdict.ALLOWED, Verdict.DEPENDS), OPEN);
		assertThat(text(render(callers, route("/a", "x", callers, (i) -> cells.get(Math.min(i, 3)))))).contains(
				"Rule anonymous authenticated R2 R3",
				"x \u2715 denied URL rules, method security \u2715 denied method security ? depends handler's rule \u2713 allowed \u2713");
	}

	@Test
	void theApplicationsRoutesComeFirstAndOnlyAnUnguardedControllerIsFlagged() {
		Map<String, Access> open = Map.of("anonymous", OPEN);
		String page = render(List.of("anonymous"), new Route("GET", "/actuator", "", "Links", null, null, true, open),
				new Route("GET", "/files/**", "", "Files", null, null, false, open, Kind.FUNCTION, null, "hasX()",
						null),
				new Route("GET", "/final", "", "F#m", null, null, false, open, Kind.CONTROLLER, null, null,
						"It is final"),
				new Route("GET", "/pre", "", "P#m", null, null, true, open, Kind.CONTROLLER, "@PermitAll", null, null));
		assertThat(text(page)).containsSubsequence("/files/** functional route: Files URL rules only URL rules: hasX()",
				"/final F#m \u26a0 no rule It is final", "/pre P#m @PermitAll", "of the framework",
				"/actuator Links no rule (exempt)");
		assertThat(page).containsOnlyOnce("class=\"open\"")
			.contains("<details>", "a service behind it may still refuse");
	}

	@ParameterizedTest
	@ValueSource(ints = { 3, 30 })
	void theUsersTextStaysText(int size) {
		String odd = "<i>\"$1\\<!-- cells -->";
		List<String> callers = callers(size, odd);
		Map<String, Access> cells = route("", "", callers,
				(i) -> new Access(Verdict.ALLOWED, (i == 2) ? Verdict.ALLOWED : Verdict.DENIED))
			.access();
		String page = render(callers,
				new Route(odd, odd, odd, odd, odd, odd + 1, false, cells, Kind.OTHER, odd, odd, odd));
		assertThat(page).doesNotContain("<i>", "<!--");
		assertThat(text(page).split(Pattern.quote(odd), -1)).hasSize(11);
	}

	@ParameterizedTest
	@ValueSource(strings = { "one authority", "a deep hierarchy", "any cells", "ten callers" })
	void aThousandRoutesAndThreeHundredAuthoritiesTakeUnderAMegabyte(String shape) {
		Random random = new Random(1);
		List<String> callers = callers(shape.equals("ten callers") ? 10 : 302, "system:resource:edit");
		List<Route> routes = new ArrayList<>();
		for (int i = 0; i < 1_000; i++) {
			int named = 2 + i % (callers.size() - 2);
			routes.add(route("/api/v1/resources" + i + "/{id}", "hasAuthority('" + callers.get(named) + "')", callers,
					(column) -> new Access((column == 0) ? Verdict.DENIED : Verdict.ALLOWED, switch (shape) {
						case "a deep hierarchy" -> (column >= named) ? Verdict.ALLOWED : Verdict.DENIED;
						case "any cells" -> random.nextBoolean() ? Verdict.ALLOWED : Verdict.DENIED;
						default -> (column == named) ? Verdict.ALLOWED : Verdict.DENIED;
					})));
		}
		assertThat(AccessPage.render(new AccessMap(callers, routes)).getBytes(StandardCharsets.UTF_8).length)
			.isLessThan(1_000_000);
	}

	@Test
	void aLongListSaysHowManyItLeavesOut() {
		List<String> callers = callers(102, "R");
		assertThat(text(render(callers,
				route("/a", "x", callers,
						(i) -> new Access((i < 2) ? Verdict.DENIED : Verdict.ALLOWED, Verdict.ALLOWED)))))
			.contains("\u2713 R2, R3, ", "R35 and 66 more others denied by URL rules");
	}

	private static List<String> callers(int count, String prefix) {
		return IntStream.range(0, count)
			.mapToObj((i) -> (i < 2) ? List.of("anonymous", "authenticated").get(i) : prefix + i)
			.toList();
	}

	private static Route route(String path, String rule, List<String> callers, IntFunction<Access> cell) {
		Map<String, Access> cells = new LinkedHashMap<>();
		callers.forEach((caller) -> cells.put(caller, cell.apply(cells.size())));
		return new Route("GET", path, "", "H#m", rule, "H#m", false, cells);
	}

	private static String render(List<String> callers, Route... routes) {
		return AccessPage.render(new AccessMap(callers, List.of(routes)));
	}

	// What a reader sees of the tables with scripts blocked.
	private static String text(String page) {
		String main = page.substring(page.indexOf("<main>"), page.indexOf("</main>"));
		return HtmlUtils.htmlUnescape(main.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ").strip());
	}

}
