package io.github.authorizerequest.sample;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

/**
 * Starts the sample, and gives each test a Chromium of its own. Such tests run only with
 * the profile "browser", and leave their screenshots in target/screenshots.
 */
@Tag("browser")
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = "server.address=127.0.0.1")
abstract class InChromium {

	@LocalServerPort
	int port;

	ChromeDriver browser;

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
		resize(1280, 900);
	}

	@AfterEach
	void closeBrowser() {
		this.browser.quit();
	}

	// A window cannot be made as narrow as a phone, so the screen is emulated.
	void resize(int width, int height) {
		this.browser.executeCdpCommand("Emulation.setDeviceMetricsOverride",
				Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
	}

	void open(String path) {
		this.browser.get("http://127.0.0.1:" + this.port + path);
	}

	void logIn(String name, String nextTitle) {
		this.browser.findElement(By.name("username")).sendKeys(name);
		this.browser.findElement(By.name("password")).sendKeys("password");
		click(By.id("login"), nextTitle);
	}

	void click(By element, String nextTitle) {
		this.browser.findElement(element).click();
		patiently().until(ExpectedConditions.titleContains(nextTitle));
	}

	WebDriverWait patiently() {
		return new WebDriverWait(this.browser, Duration.ofSeconds(30));
	}

	String text(String selector) {
		return this.browser.findElement(By.cssSelector(selector)).getText();
	}

	void screenshot(String name) throws IOException {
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
