package io.github.authorizerequest.sample;

import java.io.IOException;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.support.ui.ExpectedConditions;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Drives the sample's own pages in Chromium.
 */
class SampleBrowserTests extends InChromium {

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
	void aDoubleClickLogsIn() {
		open("/login");
		this.browser.findElement(By.name("username")).sendKeys("manager");
		this.browser.findElement(By.name("password")).sendKeys("password");
		// The second click must come after the server has taken the first, and before
		// the next page shows. A slow network holds that gap open.
		this.browser.executeCdpCommand("Network.enable", Map.of());
		this.browser.executeCdpCommand("Network.emulateNetworkConditions",
				Map.of("offline", false, "latency", 1500, "downloadThroughput", -1, "uploadThroughput", -1));
		this.browser.executeScript("""
				const button = document.getElementById('login');
				button.click();
				setTimeout(() => button.click(), 1000);
				""");
		patiently().until(ExpectedConditions.not(ExpectedConditions.titleContains("Log in")));
		assertThat(this.browser.getTitle()).startsWith("Home");
		assertThat(text("#caller")).isEqualTo("manager");
	}

	@Test
	void loggingOutOfALostSessionSaysThatTheFormHasExpired() throws IOException {
		open("/login");
		logIn("manager", "Home");
		this.browser.manage().deleteAllCookies();
		click(By.id("logout"), "Expired");
		assertThat(text("main")).contains("This form has expired").doesNotContain("role");
		screenshot("expired");
		click(By.linkText("Log in"), "Log in");
	}

	@Test
	void aPhoneShowsEachLinkOfTheGridWithItsMark() throws IOException {
		resize(390, 1900);
		open("/login");
		logIn("manager", "Home");
		screenshot("home-phone");
		assertThat(this.browser.findElements(By.cssSelector("table code, table .mark"))).hasSize(18)
			.allSatisfy((part) -> {
				assertThat(part.isDisplayed()).isTrue();
				assertThat(part.getRect().getX() + part.getRect().getWidth()).as(part.getText()).isLessThan(390);
			});
	}

}
