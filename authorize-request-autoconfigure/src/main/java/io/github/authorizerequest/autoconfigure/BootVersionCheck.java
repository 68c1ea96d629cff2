package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.language.StartupFailure;

import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Stops an application on a Spring Boot that is too old. An initializer runs before any
 * auto-configuration can fail on a missing class, and this one uses only what old
 * versions have.
 */
final class BootVersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {

	@Override
	public void initialize(ConfigurableApplicationContext context) {
		check(SpringBootVersion.getVersion());
	}

	static void check(String version) {
		if (String.valueOf(version).matches("[1-3]\\..*")) {
			throw new StartupFailure(
					"Authorize Request supports Spring Boot 4.0, 4.1 and 4.2, but this application runs on Spring Boot "
							+ version + ".",
					"Upgrade Spring Boot, or remove the starter and guard handlers with @PreAuthorize.");
		}
	}

}
