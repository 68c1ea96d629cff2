package io.github.authorizerequest.sample;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.AuthorizeRequestRules;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;

import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.willReturn;

/**
 * Drives Chromium, and leaves screenshots in target/screenshots.
 */
@Tag("browser")
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class BrowserTests {

	private static final String SHOWN = "tbody tr:not([hidden])";

	@MockitoSpyBean
	private AuthorizeRequestRules rules;

	@LocalServerPort
	private int port;

	private ChromeDriver browser;

	@BeforeEach
	void openBrowser() {
		ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
			.addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
					"--disable-background-networking", "--disable-component-update", "--disable-sync");
		if (System.getProperty("user.name").equals("root")) {
			options.addArguments("--no-sandbox");
		}
		this.browser = new ChromeDriver(
				new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(), options);
		this.browser.manage().window().setSize(new Dimension(1280, 1000));
	}

	@AfterEach
	void closeBrowser() {
		this.browser.quit();
	}

	@Test
	void aLoginLeadsBackToTheSavedRequest() throws IOException {
		open("/");
		click(By.cssSelector("a[href='/annotation/manager']"), "Log in");
		screenshot("login");
		logIn("manager", "Allowed");
		assertThat(this.browser.getCurrentUrl()).contains("/annotation/manager");
		click(By.linkText("Back to the grid"), "Home");
		assertThat(text("a[href='/annotation/manager']")).contains("open to you");
		assertThat(text("a[href='/annotation/admin']")).contains("closed to you");
		screenshot("home");
		click(By.cssSelector("a[href='/annotation/admin']"), "Denied");
		assertThat(text("main")).contains("This page is closed to you").doesNotContain("ADMIN");
		screenshot("denied");
		click(By.id("logout"), "Home");
		assertThat(text("header")).contains("Log in");
	}

	@Test
	void theAccessMapHasAColumnForEachOfAFewCallers() throws IOException {
		open("/actuator/accessrules");
		logIn("admin", "Access map");
		assertThat(text("main")).contains("GET /annotation/admin", "allowed", "denied", "depends")
			.doesNotContain("/actuator/accessrules");
		screenshot("access-map");
		pick("USER");
		assertThat(text("main")).contains("/annotation/user", "/orders/{id}", "/error")
			.doesNotContain("/annotation/manager", "/actuator/accessrules");
		pick("ADMIN");
		assertThat(text("main")).contains("/annotation/manager", "/actuator/accessrules");
		this.browser.executeScript("document.querySelector('details').scrollIntoView()");
		screenshot("access-map-framework");
	}

	@Test
	void theAccessMapUsesWordsAtAThousandRoutesAndThreeHundredAuthorities() throws IOException {
		willReturn(largeMap()).given(this.rules).accessMap();
		open("/actuator/accessrules");
		logIn("admin", "Access map");
		assertThat(this.browser.findElements(By.tagName("img"))).isEmpty();
		assertThat(this.browser.executeScript("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
		screenshot("access-map-large");
		pick("item:299");
		assertThat(text("#count")).isEqualTo("103 of 1000 routes");
		assertThat(text("thead .picked")).isEqualTo("item:299");
		screenshot("access-map-picked");
		this.browser.findElement(By.id("filter")).sendKeys("get /ITEMS/599");
		assertThat(text(SHOWN)).contains("/items/599/<img src=x>");
		assertThat(text(SHOWN + " .picked")).contains("allowed");
		pick("item:298");
		assertThat(text("#count")).startsWith("0 of");
		this.browser.findElement(By.id("denied")).click();
		assertThat(text(SHOWN + " .picked")).contains("denied", "handler's rule");
		this.browser.findElement(By.id("no-rule")).click();
		assertThat(text("#count")).startsWith("0 of");
		this.browser.findElement(By.id("filter")).sendKeys(Keys.chord(Keys.CONTROL, "a"), "/items/990");
		assertThat(text(SHOWN)).contains("no rule", "anyone logged in");
	}

	@Test
	void theAccessMapIsReadableWithScriptsBlocked() throws IOException {
		willReturn(largeMap()).given(this.rules).accessMap();
		open("/actuator/accessrules");
		this.browser.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", true));
		logIn("admin", "Access map");
		assertThat(this.browser.findElement(By.id("caller")).isDisplayed()).isFalse();
		assertThat(text("tbody tr:nth-child(2) td:last-child")).contains("item:1", "others denied by");
		screenshot("access-map-no-script");
	}

	// Each tenth route needs only a login, and each other one needs one authority.
	private static AccessMap largeMap() {
		List<String> callers = new ArrayList<>(List.of(AccessMap.ANONYMOUS, AccessMap.AUTHENTICATED));
		IntStream.range(0, 300).forEach((i) -> callers.add("item:" + i));
		return new AccessMap(callers, IntStream.range(0, 1_000).mapToObj((i) -> {
			String needed = (i % 10 != 0) ? "item:" + i % 300 : null;
			Map<String, Access> cells = new LinkedHashMap<>();
			callers.forEach((caller) -> cells.put(caller,
					new Access(caller.equals(AccessMap.ANONYMOUS) ? Verdict.DENIED : Verdict.ALLOWED,
							(needed == null || needed.equals(caller)) ? Verdict.ALLOWED : Verdict.DENIED)));
			return new Route("GET", "/items/" + i + "/<img src=x>", "", "ItemController#show" + i,
					(needed != null) ? "hasAuthority('" + needed + "')" : null, null, false, cells);
		}).toList());
	}

	private void pick(String caller) {
		new Select(this.browser.findElement(By.id("caller"))).selectByVisibleText(caller);
	}

	private void open(String path) {
		this.browser.get("http://127.0.0.1:" + this.port + path);
	}

	private void logIn(String name, String nextTitle) {
		this.browser.findElement(By.name("username")).sendKeys(name);
		this.browser.findElement(By.name("password")).sendKeys("password");
		click(By.id("login"), nextTitle);
	}

	private void click(By element, String nextTitle) {
		this.browser.findElement(element).click();
		new WebDriverWait(this.browser, Duration.ofSeconds(30)).until(ExpectedConditions.titleContains(nextTitle));
	}

	private String text(String selector) {
		return this.browser.findElement(By.cssSelector(selector)).getText();
	}

	private void screenshot(String name) throws IOException {
		Files.write(Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
				this.browser.getScreenshotAs(OutputType.BYTES));
	}

	private static File onPath(String... names) {
		return Stream.of(names)
			.flatMap((name) -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
				.map((directory) -> new File(directory, name)))
			.filter(File::canExecute)
			.findFirst()
			.orElseThrow(() -> new IllegalStateException(names[0] + " is not on the PATH"));
	}

}
