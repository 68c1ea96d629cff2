package io.github.authorizerequest.internal.integration;

import java.util.Map;

import com.jayway.jsonpath.JsonPath;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Reports;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.Test;

import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The integrations under a factory bean, and in the style of method security.
 */
class OtherSettingsTests {

	@Test
	void permitAllStaysOpenInOpenApiAndADenialCountsOnce() {
		try (App app = App.of(Reports.class, IntegrationsTests.Pages.class, DefaultAuthorizationManagerFactory.class)
			.with("authorize-request.denial-style=method-security")
			.serveAll()) {
			assertThat(JsonPath.<Map<String, Object>>read(app.send("A", "/v3/api-docs").body(),
					"$.paths./open.get.responses"))
				.containsOnlyKeys("200");
			app.denies("USER", "/reports");
			assertThat(app.bean(MeterRegistry.class)
				.get("authorize.request.decisions")
				.tag("handler", "Reports#reports")
				.tag("outcome", "denied")
				.counter()
				.count()).isOne();
		}
	}

}
