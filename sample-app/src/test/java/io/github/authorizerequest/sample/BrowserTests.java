package io.github.authorizerequest.sample;

import java.io.IOException;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

class BrowserTests extends InChromium {

	private static final String SHOWN = "tbody tr:not([hidden])";

	private static ConfigurableApplicationContext large;

	@BeforeAll
	static void startALargeApplication() {
		large = new SpringApplicationBuilder(Large.class).run("--server.port=0",
				"--authorize-request.unannotated=allow");
	}

	@AfterAll
	static void stopIt() {
		large.close();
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
		openTheLargeMap();
		assertThat(this.browser.findElements(By.tagName("img"))).isEmpty();
		assertThat(this.browser.executeScript("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
		screenshot("access-map-large");
		pick("item:299");
		assertThat(text("#count")).isEqualTo("104 of 1007 routes");
		assertThat(text("thead .picked")).isEqualTo("item:299");
		screenshot("access-map-picked");
		this.browser.findElement(By.id("filter")).sendKeys("get /ITEMS/599");
		assertThat(text(SHOWN)).contains("/items/599/<img src=x>");
		assertThat(text(SHOWN + " .picked")).contains("allowed");
		pick("item:298");
		assertThat(text("#count")).startsWith("0 of");
		this.browser.findElement(By.id("denied")).click();
		assertThat(text(SHOWN + " .picked")).contains("denied", "URL rules");
		this.browser.findElement(By.id("no-rule")).click();
		assertThat(text("#count")).startsWith("0 of");
		this.browser.findElement(By.id("filter")).sendKeys(Keys.chord(Keys.CONTROL, "a"), "/items/990");
		assertThat(text(SHOWN)).contains("no rule", "anyone logged in");

		// The filter searches the words, and a column that lacks a second authority
		// stays.
		this.browser.findElement(By.id("no-rule")).click();
		this.browser.findElement(By.id("denied")).click();
		this.browser.findElement(By.id("filter")).sendKeys(Keys.chord(Keys.CONTROL, "a"), "item:155 and user");
		pick("item:155");
		assertThat(text("#count")).startsWith("3 of");
		assertThat(text(SHOWN + " .picked")).contains("needs more");
	}

	@Test
	void theAccessMapIsReadableWithScriptsBlocked() throws IOException {

		this.browser.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", true));
		openTheLargeMap();
		assertThat(this.browser.findElement(By.id("caller")).isDisplayed()).isFalse();
		assertThat(text("tbody tr:nth-child(2) td:last-child")).isEqualTo("item:1");
		screenshot("access-map-no-script");
	}

	private void openTheLargeMap() {
		this.browser.get("http://127.0.0.1:" + large.getEnvironment().getProperty("local.server.port")
				+ "/actuator/accessrules");
	}

	private void pick(String caller) {
		new Select(this.browser.findElement(By.id("caller"))).selectByVisibleText(caller);
	}

	/**
	 * Each tenth route needs only a login, and each other one needs an authority. Every
	 * tenth of those needs a role as well.
	 */
	@EnableAutoConfiguration
	static class Large {

		@Bean
		SecurityFilterChain chain(HttpSecurity http,
				@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping) {
			return http.authorizeHttpRequests((requests) -> {
				for (int i = 0; i < 1_000; i++) {
					String handler = (i % 10 == 0) ? "open" : ((i % 10 == 5) ? "ofUser" : "loggedIn");
					mapping.registerMapping(RequestMappingInfo.paths("/items/" + i + "/<img src=x>")
						.methods(RequestMethod.GET)
						.options(mapping.getBuilderConfiguration())
						.build(), new Items(), ClassUtils.getMethod(Items.class, handler));
					requests.requestMatchers("/items/" + i + "/*")
						.access((i % 10 == 0) ? AuthenticatedAuthorizationManager.authenticated()
								: AuthorityAuthorizationManager.hasAuthority("item:" + i % 300));
				}
				requests.requestMatchers("/actuator/accessrules").anonymous();
			}).build();
		}

	}

	static class Items {

		public void open() {
		}

		@AuthorizeRequest("isAuthenticated()")
		public void loggedIn() {
		}

		@AuthorizeRequest("hasRole('USER')")
		public void ofUser() {
		}

	}

}
