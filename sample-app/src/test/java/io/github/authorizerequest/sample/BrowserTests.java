package io.github.authorizerequest.sample;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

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
import org.openqa.selenium.support.ui.WebDriverWait;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Drives Chromium, and leaves screenshots in target/screenshots.
 */
@Tag("browser")
@DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class BrowserTests {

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
	void theAccessMapCanBeFilteredAtAThousandRoutes(
			@Autowired @Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping)
			throws IOException {
		open("/actuator/accessrules");
		logIn("admin", "Access map");
		assertThat(text("tbody")).contains("GET /annotation/admin", "allowed", "denied", "depends");
		screenshot("access-map");
		for (int i = 0; i < 1_000; i++) {
			mapping.registerMapping(RequestMappingInfo.paths("/late/" + i + "/<img src=x>")
				.options(mapping.getBuilderConfiguration())
				.build(), new Object(), ReflectionUtils.findMethod(Object.class, "toString"));
		}
		this.browser.navigate().refresh();
		assertThat(this.browser.findElements(By.tagName("img"))).isEmpty();
		assertThat(this.browser.executeScript("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
		this.browser.executeScript("document.querySelector('main').scrollTop = 20000");
		screenshot("access-map-large");
		this.browser.findElement(By.id("filter")).sendKeys("ORDERS get");
		assertThat(text("#count")).matches("1 of 10\\d\\d routes");
		this.browser.findElement(By.id("no-rule")).click();
		assertThat(text("#count")).startsWith("0 of");
		this.browser.findElement(By.id("filter")).sendKeys(Keys.chord(Keys.CONTROL, "a"), "/late/999");
		assertThat(text("tbody tr:not([hidden])")).contains("/late/999/<img src=x>", "no rule");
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
