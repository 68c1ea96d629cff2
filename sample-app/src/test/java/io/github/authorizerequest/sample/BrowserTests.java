package io.github.authorizerequest.sample;

import java.io.IOException;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

import static org.assertj.core.api.Assertions.assertThat;

class BrowserTests extends InChromium {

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

}
