package io.github.authorizerequest.internal.integration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import com.jayway.jsonpath.JsonPath;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Reports;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.actuate.audit.AuditEvent;
import org.springframework.boot.actuate.audit.AuditEventRepository;
import org.springframework.boot.actuate.audit.InMemoryAuditEventRepository;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.boot.security.autoconfigure.web.servlet.PathRequest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

@ExtendWith(OutputCaptureExtension.class)
class IntegrationsTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Reports.class, Pages.class, InMemoryAuditEventRepository.class)
			.with("management.endpoints.web.exposure.include=accessrules",
					"authorize-request.openapi.include-rules=true", "logging.level.io.github.authorizerequest=debug")
			.serveAll();
	}

	@AfterAll
	static void stop() {
		LoggingSystem.get(App.class.getClassLoader()).setLogLevel("io.github.authorizerequest", null);
		app.close();
	}

	@ParameterizedTest
	@ValueSource(strings = { "*/*", "application/json" })
	void theEndpointServesJson(String accept) {
		Reply reply = app.send("A", "/actuator/accessrules", "Accept", accept);
		assertThat(reply.header("Content-Type")).contains("json");
		assertThat(JsonPath.<List<Object>>read(reply.body(), "$.routes[?(@.path == '/reports')].access.authenticated"))
			.containsExactly(Map.of("verdict", "denied", "urlRules", "allowed", "handlerRule", "denied",
					"methodSecurity", "allowed"));
		assertThat(JsonPath.<List<Map<String, Object>>>read(reply.body(), "$.routes[?(@.path == '/reports')]").get(0))
			.containsOnlyKeys("verb", "path", "conditions", "handler", "rule", "declaredAt", "exempt", "access", "kind",
					"methodSecurity", "urlRule", "needs", "note")
			.containsEntry("kind", "controller");
	}

	@Test
	void theEndpointServesABrowserOneEscapedPage() {
		Reply reply = app.send("A", "/actuator/accessrules", "Accept",
				"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8");
		assertThat(reply.header("Content-Type")).isEqualTo("text/html;charset=UTF-8");
		assertThat(reply.body())
			.contains(">&lt;i&gt;</th>", "hasAuthority(&#39;&lt;i&gt;&#39;)", "/markup/&lt;i&gt;", "params(&lt;i&gt;)",
					"denied <small>handler&#39;s rule</small>", "no rule on the handler")
			.doesNotContain("<i>", "src=", "http");
		assertThat(reply.body()).containsSubsequence("/reports", "Routes of the framework", "/actuator/accessrules",
				"/error");
	}

	@Test
	void neitherTheEndpointNorRulesInOpenApiAreShownUnlessAskedFor() {
		try (App plain = App.of(Reports.class).serveAll()) {
			plain.stops(404, "A", "/actuator/accessrules");
			assertThat(plain.send("A", "/v3/api-docs").body()).contains("\"403\"")
				.doesNotContain("x-authorize-request", "MANAGER");
		}
	}

	@Test
	void theMapSeesThroughActuatorsMatchers() {
		try (App other = App.of(Reports.class, EndpointRules.class).serveAll()) {
			assertThat(other.rules().accessMap().routes())
				.extracting((route) -> route.path() + " " + route.access().get("anonymous").urlRules())
				.contains("/actuator/health allowed", "/actuator/health/** allowed", "/actuator denied",
						"/reports denied");
		}
	}

	@Test
	void guardedOperationsGetTheirRefusalsWithoutLosingTheUsersOwn() {
		Map<String, Object> paths = JsonPath.read(app.send("A", "/v3/api-docs").body(), "$.paths");
		assertThat(JsonPath.<Map<String, Object>>read(paths, "$./reports.get.responses")).containsOnlyKeys("200", "401",
				"403");
		assertThat(JsonPath.<String>read(paths, "$./reports.get.x-authorize-request")).isEqualTo("hasRole('MANAGER')");
		assertThat(JsonPath.<String>read(paths, "$./own.get.responses.403.description")).isEqualTo("Not yours");
		assertThat(JsonPath.<Map<String, Object>>read(paths, "$./open.get.responses")).containsOnlyKeys("200");
		assertThat(JsonPath.<Map<String, Object>>read(paths, "$./none.get.responses")).containsOnlyKeys("200");
	}

	@Test
	void aDenialIsCountedAndAuditedOnce() {
		app.allows("MANAGER", "/reports?x=1");
		app.allows("MANAGER", "/reports?x=2");
		app.denies("carol as USER", "/reports");
		assertThat(app.bean(MeterRegistry.class)
			.get("authorize.request.decisions")
			.tag("handler", "Reports#reports")
			.counters())
			.extracting((counter) -> counter.getId().getTags().size(), (counter) -> counter.getId().getTag("outcome"),
					Counter::count)
			.containsExactlyInAnyOrder(tuple(2, "granted", 2.0), tuple(2, "denied", 1.0));
		assertThat(app.bean(AuditEventRepository.class).find("carol", null, null)).extracting(AuditEvent::getType)
			.containsExactly("AUTHORIZATION_FAILURE");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			value = { "X|hasRole('A')", "A|(hasRole('B') or hasRole('C'))", "A,B,D|not hasRole('D')", "A,B|denyAll" })
	void aDebugLineSaysWhyWithoutCredentials(String caller, String part, CapturedOutput output) {
		app.denies(caller, "/own");
		assertThat(output).contains(
				"Denied Pages#own; rule: hasRole('A') and (hasRole('B') or hasRole('C')) and !hasRole('D') and denyAll; failed part: "
						+ part + "; authorities: [ROLE_" + caller.charAt(0))
			.doesNotContain("secret-password");
	}

	@Test
	void anApplicationsPublisherHearsOfGrantsToo() {
		List<Boolean> heard = new ArrayList<>();
		AuthorizationEventPublisher publisher = new AuthorizationEventPublisher() {
			@Override
			public <T> void publishAuthorizationEvent(Supplier<Authentication> caller, T request,
					AuthorizationResult result) {
				heard.add(result.isGranted());
			}
		};
		try (App other = App.of(Reports.class)
			.withBean("publisher", AuthorizationEventPublisher.class, publisher)
			.start()) {
			other.guards("/reports", "MANAGER", "USER");
			assertThat(heard).as("URL rule and handler, twice").containsExactly(true, true, true, false);
		}
	}

	@Configuration(proxyBeanMethods = false)
	static class EndpointRules {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http
				.authorizeHttpRequests((requests) -> requests
					.requestMatchers(EndpointRequest.to("health"), PathRequest.toStaticResources().atCommonLocations())
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

	}

	@RestController
	static class Pages {

		@AuthorizeRequest("hasAuthority('<i>')")
		@GetMapping(path = "/markup/<i>", params = "<i>")
		void markup() {
		}

		@AuthorizeRequest("hasRole('A') and (hasRole('B') or hasRole('C')) and !hasRole('D') and denyAll")
		@ApiResponse(responseCode = "403", description = "Not yours")
		@GetMapping("/own")
		String own() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		void open() {
		}

		@GetMapping("/none")
		void none() {
		}

	}

}
