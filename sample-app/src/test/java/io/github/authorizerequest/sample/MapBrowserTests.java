package io.github.authorizerequest.sample;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequestRules;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.Select;

import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

class MapBrowserTests extends InChromium {

	private static final String SHOWN = "tr[data-cells]:not([hidden])";

	private static final String MARKUP = "</script><img src=x onerror=\"document.title='ran'\">";

	@TempDir
	static Path folder;

	private static String portal;

	private static ConfigurableApplicationContext large;

	@BeforeAll
	static void startApplications() throws IOException {
		try (ConfigurableApplicationContext context = MappedApplications.start(MappedApplications.Portal.class)) {
			Path accepted = Files.writeString(folder.resolve("accepted.txt"),
					"no-rule DELETE /api/caches | they fill again at once " + MARKUP + "\n");
			Path page = Path.of("target/screenshots/portal.html");
			context.getBean(AuthorizeRequestRules.class).writePage(page, accepted);
			portal = page.toUri().toString();
		}
		large = MappedApplications.start(MappedApplications.Large.class);
	}

	@AfterAll
	static void stopThem() {
		large.close();
	}

	@Test
	void aFewCallersGetAColumnEachAndALinkSurvivesTheLogin() throws IOException {
		openTheSample("?caller=USER");
		assertThat(text("#map")).contains("/annotation/user", "/orders/{id}", "/error")
			.doesNotContain("/annotation/manager", "/actuator/accessrules");
		click("#clear");
		assertThat(text("thead")).endsWith("anonymous authenticated ADMIN MANAGER USER");
		assertThat(row("/url/admin").getText()).contains("ADMIN", "URL rule: /url/admin", "denied", "allowed");
		assertThat(text("header")).contains("Services are not read");
		screenshot("access-map");
	}

	@Test
	void findingsComeFirstAndARowsMarkLeadsToItsFinding() throws IOException {
		load(portal);
		screenshot("portal");
		assertThat(top(find("#findings"))).isLessThan(top(find("#routes")));
		assertThat(row("/api/exports").findElements(By.className("mark"))).isEmpty();
		choose("finding", "unaccepted");
		assertThat(text("#map")).doesNotContain("/api/caches");
		choose("finding", "no-rule");
		assertThat(row("/api/caches").getText()).contains("no-rule, accepted", "they fill again at once " + MARKUP);
		row("/api/caches").findElement(By.className("mark")).click();
		assertThat(text("#findings :target")).contains("DELETE /api/caches", "they fill again at once " + MARKUP);
		assertThat(this.browser.findElements(By.tagName("img"))).isEmpty();
	}

	@Test
	void eachVerdictHasACountAndAFilter() throws IOException {
		load(portal);
		choose("caller", "USER");
		assertThat(text("#map")).contains("/api/caches", "/merge").doesNotContain("GET /api/releases", "PUT /area7/");
		Map<String, String> examples = Map.of("allowed", "/api/caches", "depends", "/merge", "more", "/area7/",
				"denied", "/api/releases");
		examples.forEach((verdict, path) -> {
			String control = "[name=verdict][value=" + verdict + "]";
			String count = text(control + " + output");
			click(control);
			assertThat(count).isEqualTo("(" + shown().size() + ")");
			assertThat(text("#map")).contains(path);
			assertThat(this.browser.findElements(By.cssSelector(SHOWN + " .picked:not(." + verdict + ")"))).isEmpty();
		});
		click("[name=verdict][value='']");
		choose("caller", "MANAGER");
		click("[name=adds]");
		assertThat(shown()).containsExactly("GET /api/releases");
		screenshot("portal-picked");
	}

	@Test
	void theFiltersFindOpenRoutesBareHandlersAndWhatARoleReaches() {
		load(portal);
		click("[name=open]");
		assertThat(shown()).containsExactly("GET /api/signup", "GET /openapi/v1/apps", "GET /**");
		assertThat(row("/openapi/v1/apps").getText()).contains("anyone, unless the filter",
				"ConsumerAuthenticationFilter");
		click("#clear");
		click("[name=bare]");
		assertThat(text("#count")).startsWith(shown().size() + " of ");
		assertThat(shown()).contains("DELETE /api/caches", "* /error").doesNotContain("GET /api/releases");
		click("#clear");
		// Each controller's name has "admin" in it, so the role below stands in.
		find("[name=text]").sendKeys("role_manager");
		assertThat(shown()).containsExactly("GET /api/releases");
		type("ROLE_ADMIN /api/");
		assertThat(shown()).containsExactly("GET /api/releases");
		type("nothing like it");
		assertThat(text("#none")).isEqualTo("No route matches.");
	}

	@Test
	void aLinkAndAReloadKeepTheChoices() {
		load(portal);
		type("area1");
		choose("caller", "configuration:area12:modify");
		click("[name=verdict][value=more]");
		assertThat(shown()).singleElement().asString().startsWith("PUT /area12/");
		String link = this.browser.getCurrentUrl();
		this.browser.navigate().refresh();
		waitForTheScript();
		assertThat(shown()).singleElement().asString().startsWith("PUT /area12/");
		click("#clear");
		assertThat(this.browser.getCurrentUrl()).doesNotContain("?");
		load(link);
		assertThat(shown()).singleElement().asString().startsWith("PUT /area12/");
		assertThat(find("[name=text]").getDomProperty("value")).isEqualTo("area1");
	}

	@Test
	void theAddressStaysTextAndAnUnknownChoiceIsNamed() {
		String value = URLEncoder.encode(MARKUP, StandardCharsets.UTF_8);
		load(portal + "?text=" + value + "&caller=" + value + "&finding=" + value + "&verdict=" + value + "#" + value);
		assertThat(text("#unknown")).contains("caller \"" + MARKUP + "\" is not on this page", "finding \"",
				"verdict \"");
		assertThat(find("[name=text]").getDomProperty("value")).isEqualTo(MARKUP);
		assertThat(this.browser.findElements(By.tagName("img"))).isEmpty();
	}

	@Test
	void aPhoneShowsARouteTogetherWithWhoCanReachIt() throws IOException {
		resize(390, 800);
		openTheSample("");
		assertThat(find("#legend dl").isDisplayed()).isFalse();
		assertFitsAPhone(row("/url/admin"), "ADMIN");
		screenshot("access-map-phone");
		load(portal + "?caller=USER&verdict=all");
		screenshot("portal-phone-top");
		click("#legend summary");
		assertThat(text("#legend")).contains("A service is not read");
		assertFitsAPhone(row("/merge"), "@unifiedNamespacePermissionValidator");
		screenshot("portal-phone");
	}

	private void assertFitsAPhone(WebElement row, String who) {
		this.browser.executeScript("arguments[0].scrollIntoView()", row);
		WebElement words = row.findElement(By.cssSelector("td > b"));
		assertThat(words.getText()).contains(who);
		assertThat(top(row)).isBetween(0.0, top(words));
		assertThat(number("arguments[0].getBoundingClientRect().bottom", words)).isLessThan(800);
		assertThat(number("arguments[0].getBoundingClientRect().right", words)).isLessThan(390);
		assertThat(number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(390);
	}

	@ParameterizedTest
	@ValueSource(ints = { 390, 1280 })
	void aLongNameBreaksOnlyBetweenItsWords(int width) {
		resize(width, 800);
		load(portal + "?caller=USER");
		// Each text between two permitted breaks that has no blank must lie on one line.
		assertThat(this.browser.executeScript("""
				const range = document.createRange();
				return Array.from(arguments[0].querySelectorAll("code, b, small"))
					.flatMap((element) => Array.from(element.childNodes))
					.filter((node) => node instanceof Text && !/\\s/.test(node.data))
					.filter((node) => (range.selectNode(node), range.getClientRects().length > 1))
					.map((node) => node.data).join()
				""", row("/merge"))).isEqualTo("");
		assertThat(row("/merge").findElements(By.tagName("wbr"))).isNotEmpty();
	}

	@Test
	void theKeyboardPagesOnArrivalAndWorksTheControls() {
		load(portal);
		new Actions(this.browser).sendKeys(Keys.PAGE_DOWN).perform();
		patiently().until((driver) -> number("scrollY") > 500);
		for (int i = 0; i < 30 && !find("[name=text]").equals(this.browser.switchTo().activeElement()); i++) {
			new Actions(this.browser).sendKeys(Keys.TAB).perform();
		}
		new Actions(this.browser).sendKeys("/api/", Keys.ENTER, Keys.TAB, Keys.TAB, Keys.TAB, Keys.SPACE).perform();
		assertThat(shown()).containsExactly("GET /api/signup");
	}

	@Test
	void aLongTextIsFoldedAndOpensWhole() {
		load(portal);
		WebElement words = row("/api/exports").findElement(By.cssSelector("td > b"));
		String hiddenPart = "arguments[0].scrollHeight - arguments[0].clientHeight";
		assertThat(number(hiddenPart, words)).isPositive();
		row("/api/exports").findElement(By.tagName("button")).sendKeys(Keys.ENTER);
		assertThat(number(hiddenPart, words)).isZero();
		assertThat(words.getText().split(" or ")).hasSize(MappedApplications.AREAS);
	}

	@Test
	void printHoldsEachListedRouteAndColumn() throws Exception {
		load(portal);
		String printed = print("portal");
		assertThat(shown()).hasSizeGreaterThan(MappedApplications.AREAS);
		shown().forEach((route) -> assertThat(printed).contains(route.replace(" ", "")));
		assertThat(printed).contains("Aserviceisnotread", "theyfillagainatonce").doesNotContain("Showall");
		choose("caller", "MANAGER");
		assertThat(print("portal-picked")).contains("GET/api/releases", "allowed").doesNotContain("PUT/area7/");
		openTheSample("");
		assertThat(print("access-map")).contains("anonymousauthenticatedADMINMANAGERUSER", "GET/url/admin", "*/error");
	}

	/**
	 * Prints the page, and gives the text without blanks, since its lines break anywhere.
	 */
	private String print(String name) throws Exception {
		Path pdf = Path.of("target/screenshots", name + ".pdf");
		Files.write(pdf,
				Base64.getDecoder()
					.decode((String) this.browser
						.executeCdpCommand("Page.printToPDF", Map.of("preferCSSPageSize", true))
						.get("data")));
		Process reader = new ProcessBuilder("pdftotext", "-raw", pdf.toString(), "-").start();
		return new String(reader.getInputStream().readAllBytes(), StandardCharsets.UTF_8).replaceAll("\\s", "");
	}

	@Test
	void theThemeFollowsTheReaders() throws IOException {
		load(portal + "?caller=USER&verdict=all");
		assertThat(find("body").getCssValue("background-color")).startsWith("rgba(255, 255, 255");
		this.browser.executeCdpCommand("Emulation.setEmulatedMedia",
				Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
		assertThat(find("body").getCssValue("background-color")).startsWith("rgba(20, 24, 31");
		assertThat(find("body").getCssValue("color")).startsWith("rgba(227, 232, 239");
		screenshot("portal-dark");
	}

	@Test
	void aPackedPageOfAThousandRoutesWorksAsAnyOther() throws IOException {
		load(theLargeMap() + "?caller=item:299");
		assertThat(this.browser.findElements(By.tagName("img"))).isEmpty();
		assertThat(number("performance.getEntriesByType('resource').length")).isZero();
		assertThat(number("performance.getEntriesByType('navigation')[0].decodedBodySize")).isLessThan(500_000);
		assertThat(text("thead .picked")).isEqualTo("item:299");
		click("[name=adds]");
		assertThat(text("#count")).startsWith("3 of 100");
		screenshot("access-map-large");
		type("get /ITEMS/599");
		assertThat(text(SHOWN)).contains("/items/599/<img src=x>", "URL rule: /items/599/**", "allowed");
		load(theLargeMap() + "#f50");
		assertThat(find("#f50").isDisplayed()).isTrue();
		assertThat(top(find("#f50"))).isBetween(0.0, 900.0);
	}

	@Test
	void withScriptsBlockedEachRouteStillSaysWhoCanReachIt() throws IOException {
		this.browser.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", true));
		this.browser.get(portal);
		assertThat(find("form").isDisplayed()).isFalse();
		assertThat(row("/api/releases").getText()).contains("MANAGER", "hasRole('MANAGER')");
		this.browser.get(theLargeMap());
		assertThat(text("#no-script")).contains("needs them for its details");
		assertThat(row("/items/599/").getText()).endsWith("item:299");
		screenshot("access-map-no-script");
	}

	private static String theLargeMap() {
		return "http://127.0.0.1:" + large.getEnvironment().getProperty("local.server.port") + "/actuator/accessrules";
	}

	private void openTheSample(String query) {
		open("/actuator/accessrules" + query);
		logIn("admin", "Access map");
		waitForTheScript();
	}

	private void load(String address) {
		this.browser.get("about:blank");
		this.browser.get(address);
		waitForTheScript();
	}

	private void waitForTheScript() {
		patiently().until((driver) -> text("#count").contains(" of "));
	}

	private WebElement find(String selector) {
		return this.browser.findElement(By.cssSelector(selector));
	}

	private WebElement row(String path) {
		return this.browser.findElement(By.xpath("//tbody/tr[contains(*[1], '" + path + "')]"));
	}

	private List<String> shown() {
		return this.browser.findElements(By.cssSelector(SHOWN + " > th > code"))
			.stream()
			.map(WebElement::getText)
			.toList();
	}

	private void click(String selector) {
		find(selector).click();
	}

	private void type(String text) {
		find("[name=text]").sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
	}

	private void choose(String name, String value) {
		new Select(find("[name=" + name + "]")).selectByValue(value);
	}

	private double top(WebElement element) {
		return number("arguments[0].getBoundingClientRect().top", element);
	}

	private double number(String expression, Object... arguments) {
		return ((Number) this.browser.executeScript("return " + expression, arguments)).doubleValue();
	}

}
