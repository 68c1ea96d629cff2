package io.github.authorizerequest.autoconfigure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.Unannotated;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

@ExtendWith(OutputCaptureExtension.class)
class PropertiesTests {

	@TempDir
	private Path directory;

	@ParameterizedTest
	@ValueSource(strings = { "true", "true ", "TRUE", "yes", "on", "1" })
	void eachSpellingOfTrueEnforces(String value) {
		try (App app = App.of(Reports.class).with("authorize-request.enabled=" + value).start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "false", " False ", "off" })
	void falseSwitchesOffTheInterceptorAloneAndWarns(String value, CapturedOutput output) {
		try (App app = App.of(Reports.class)
			.with("authorize-request.enabled=" + value, "authorize-request.role-hierarchy=A > B",
					"authorize-request.known-roles=A")
			.start()) {
			app.allows("USER", "/reports");
			assertThat(app.context().getBeansOfType(RoleHierarchy.class)).hasSize(1);
			assertThat(output).containsPattern("WARN.*authorize-request.enabled is false");
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			value = { "enabled=flase|flase", "enabled=|null value", "enable=false|did you mean enabled?",
					"unannotated=denny|denny", "unannotated= |It is empty", "unannotated=false|false",
					"openapi.rules=true|The properties are", "known-role[0]=A|is not a property",
					"exempt-packages=com.acme.*|without wildcards",
					"role-hierarchy=A > B > ROLE_A|cycle: ROLE_A > ROLE_B > ROLE_A",
					"role-hierarchy=X > A, A > A|cycle: ROLE_A > ROLE_A", "role-hierarchy=A|not a chain",
					"role-hierarchy=A > > B|not a chain", "role-hierarchy=A > B C > D|not a chain",
					"role-hierarchy=A < B|not a chain", "role-hierarchy=A > B # note|not a chain" })
	void aMistakeStopsEvenALazyApplicationAndNamesTheProperty(String setting, String message, CapturedOutput output) {
		assertThat(App.of().with("authorize-request." + setting, "spring.main.lazy-initialization=true").refusal())
			.contains(message);
		assertThat(output).contains("APPLICATION FAILED TO START", "authorize-request." + setting.split("=")[0]);
	}

	@Test
	void theHierarchyPropertyBesideABeanIsAnError() {
		assertThat(App.of()
			.with("authorize-request.role-hierarchy=A > B")
			.withBean("own", RoleHierarchy.class, new NullRoleHierarchy())
			.refusal()).contains("authorize-request.role-hierarchy", "remove that bean or this property");
	}

	static Stream<Arguments> savedFiles() {
		return Stream.of(arguments("a.properties",
				"authorize-request.role-hierarchy=ADMIN > MANAGER > USER, ADMIN > AUDITOR > USER\nauthorize-request.unannotated=deny\nauthorize-request.known-roles=MANAGER,USER"),
				arguments("a.properties",
						"\uFEFFauthorize-request.unannotated = DENY \r\n  Authorize-Request.roleHierarchy : ROLE_ADMIN>MANAGER>USER\\nADMIN>AUDITOR \r\nauthorize-request.known_roles= MANAGER , USER ,\r\n"),
				arguments("a.yaml",
						"\uFEFFauthorize-request:\r\n  unannotated: Deny \r\n  known-roles: [MANAGER, USER]\r\n  role-hierarchy:\r\n    - ADMIN > MANAGER > USER\r\n    - ADMIN > AUDITOR\r\n"),
				arguments("a.yaml",
						"authorizeRequest:\n  unannotated: 'deny '\n  knownRoles: MANAGER, USER\n  role-hierarchy: |\n    ADMIN > MANAGER > USER\n\n    ADMIN > AUDITOR\n"));
	}

	@ParameterizedTest
	@MethodSource("savedFiles")
	void filesGiveOneResult(String name, String text) throws IOException {
		assertSettings(App.of(Reports.class)
			.with("spring.config.location=" + Files.writeString(this.directory.resolve(name), text).toUri()));
	}

	@Test
	void environmentVariablesGiveTheSameResult() {
		assertSettings(
				withEnvironment(Map.of("AUTHORIZEREQUEST_ROLEHIERARCHY", "ADMIN > MANAGER > USER\r\nADMIN > AUDITOR\r",
						"AUTHORIZEREQUEST_UNANNOTATED", "deny\r", "AUTHORIZEREQUEST_KNOWNROLES", "MANAGER, USER ")));
		assertSettings(withEnvironment(Map.of("AUTHORIZE_REQUEST_ROLE_HIERARCHY", "ADMIN>MANAGER>USER,ADMIN>AUDITOR",
				"authorize_request_unannotated", " DENY", "AUTHORIZEREQUEST_KNOWNROLES_0", "MANAGER",
				"AUTHORIZEREQUEST_KNOWNROLES_1_", "USER", "AUTHORIZE_REQUESTS_ELSEWHERE", "x")));
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "AUTHORIZE_REQUEST_UNANOTATED", "AUTHORIZE_REQUEST_ROLEHIERARCHY", "AUTHORIZEREQUEST_ENABLE" })
	void anEnvironmentVariableThatSetsNothingIsAnError(String name) {
		assertThat(withEnvironment(Map.of(name, "x")).refusal()).contains(name, "did you mean");
	}

	@Test
	void urlRulesAndMethodSecurityShareTheHierarchy() {
		try (App app = App.of(Shared.class).with("authorize-request.role-hierarchy=ADMIN > USER").start()) {
			app.guards("/url", "ADMIN", "GUEST");
			app.guards("/method", "ADMIN", "GUEST");
		}
	}

	@Test
	void eachPropertyIsDescribedForTheIde() throws IOException {
		String metadata = Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
		assertThat(com.jayway.jsonpath.JsonPath.<List<String>>read(metadata, "$.properties[?(@.description)].name"))
			.filteredOn((name) -> name.startsWith("authorize-request."))
			.hasSize(9);
	}

	private static App withEnvironment(Map<String, Object> variables) {
		return App.of(Reports.class)
			.withInitializer((context) -> context.getEnvironment()
				.getPropertySources()
				.replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", variables)));
	}

	private static void assertSettings(App unstarted) {
		try (App app = unstarted.start()) {
			assertThat(app.bean(AuthorizeRequestProperties.class))
				.extracting(AuthorizeRequestProperties::unannotated, AuthorizeRequestProperties::knownRoles)
				.containsExactly(Unannotated.DENY, List.of("MANAGER", "USER"));
			assertThat(app.bean(RoleHierarchy.class)
				.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList("ROLE_ADMIN")))
				.extracting(GrantedAuthority::getAuthority)
				.containsExactlyInAnyOrder("ROLE_ADMIN", "ROLE_MANAGER", "ROLE_USER", "ROLE_AUDITOR");
			app.guards("/reports", "ADMIN", "AUDITOR");
		}
	}

	@RestController
	@EnableMethodSecurity
	static class Shared {

		@GetMapping("/url")
		String url() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('USER')")
		@GetMapping("/method")
		String method() {
			return Handlers.ran();
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/url").hasRole("USER").anyRequest().permitAll())
				.build();
		}

	}

}
