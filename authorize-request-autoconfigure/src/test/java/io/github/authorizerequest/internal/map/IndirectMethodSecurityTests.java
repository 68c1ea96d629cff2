package io.github.authorizerequest.internal.map;

import java.nio.file.Path;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Writing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.SessionAttributes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Method security that a request meets on another method than its handler.
 */
class IndirectMethodSecurityTests {

	@Test
	void showsTheRuleOfEachActuatorOperationAndNoticesItsLoss(@TempDir Path folder) {
		Path snapshot = folder.resolve("access.txt");
		try (App app = actuator(Tools.class, Gauge.class, WebGauge.class).serveAll()) {
			AccessMap map = app.rules().accessMap();
			assertThat(map.routes()
				.stream()
				.filter((route) -> route.methodSecurity() != null)
				.map((route) -> route.verb() + " " + route.path() + " " + route.methodSecurity()))
				.containsExactly("GET /actuator/gauge @PreAuthorize(\"hasRole('OPS')\")",
						"GET /actuator/tools @PreAuthorize(\"hasRole('ADMIN')\")",
						"GET /actuator/tools/** @PreAuthorize(\"hasRole('OPS')\")");
			assertThat(Maps.reach(map, "/actuator/tools/**")).isEqualTo("OPS");
			app.guards("/actuator/tools", "ADMIN", "OPS");
			app.guards("/actuator/tools/a/b", "OPS", "ADMIN");
			app.guards("/actuator/gauge", "OPS", "ADMIN");
			app.allows(App.ANONYMOUS, "DELETE /actuator/tools");
			Writing.on(() -> map.verify(snapshot));
		}
		try (App app = actuator(Tools.class, Gauge.class).serveAll()) {
			app.allows(App.ANONYMOUS, "/actuator/gauge");
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> app.rules().accessMap().verify(snapshot))
				.withMessageContainingAll("Wider", "GET /actuator/gauge");
		}
	}

	@Test
	void findsAnOperationUnderAnotherPath() {
		try (App app = actuator(Tools.class)
			.with("management.endpoints.web.discovery.enabled=false", "management.endpoints.web.base-path=/",
					"management.endpoints.web.path-mapping.tools=kit")
			.serveAll()) {
			assertThat(app.rules().accessMap().routes()).filteredOn((route) -> route.path().endsWith("/kit/**"))
				.extracting(AccessMap.Route::methodSecurity)
				.containsExactly("@PreAuthorize(\"hasRole('OPS')\")");
		}
	}

	private static App actuator(Class<?>... endpoints) {
		return App.of(Stream.concat(Stream.of(endpoints), Stream.of(Enabled.class)).toArray(Class<?>[]::new))
			.with("management.endpoints.web.exposure.include=tools,gauge");
	}

	@Test
	void countsTheRuleOnAModelAttributeMethodForALooserHandler() {
		try (App app = App.of(Enabled.class, Staff.class, OpenModel.class).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(Maps.reach(map, "/staff/help")).isEqualTo("ADMIN");
			assertThat(Maps.route(map, "/staff/help").note()).contains("the @ModelAttribute method menu runs first");
			app.guards("/staff/help", "ADMIN", "USER");
			assertThat(Maps.route(map, "/staff").note()).isNull();
			assertThat(Maps.reach(map, "/open/help")).isEqualTo("anonymous authenticated ADMIN");
			app.allows(App.ANONYMOUS, "/open/help");
		}
	}

	@Test
	void dependsIfTheSessionMayHoldTheAttribute() {
		try (App app = App.of(Enabled.class, Wizard.class).start()) {
			assertThat(Maps.reach(app.rules().accessMap(), "/wizard")).isEqualTo("anonymous? authenticated? ADMIN");
		}
	}

	@Configuration(proxyBeanMethods = false)
	@EnableMethodSecurity
	static class Enabled {

	}

	@Endpoint(id = "tools")
	static class Tools {

		@PreAuthorize("hasRole('ADMIN')")
		@ReadOperation
		String all() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('OPS')")
		@ReadOperation
		String one(@Selector(match = Selector.Match.ALL_REMAINING) String... path) {
			return Handlers.ran();
		}

		@DeleteOperation
		String clear() {
			return Handlers.ran();
		}

	}

	@Endpoint(id = "gauge")
	static class Gauge {

		@ReadOperation
		String read() {
			return Handlers.ran();
		}

	}

	@EndpointWebExtension(endpoint = Gauge.class)
	@PreAuthorize("hasRole('OPS')")
	static class WebGauge {

		@ReadOperation
		String read() {
			return Handlers.ran();
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class Staff {

		@ModelAttribute
		String menu() {
			return "menu";
		}

		@GetMapping("/staff")
		String list() {
			return Handlers.ran();
		}

		@PreAuthorize("permitAll")
		@GetMapping("/staff/help")
		String help() {
			return Handlers.ran();
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class OpenModel {

		@PreAuthorize("permitAll")
		@ModelAttribute
		String menu() {
			return "menu";
		}

		@PreAuthorize("permitAll()")
		@GetMapping("/open/help")
		String help() {
			return Handlers.ran();
		}

	}

	@RestController
	@SessionAttributes("draft")
	static class Wizard {

		@PreAuthorize("hasRole('ADMIN')")
		@ModelAttribute("draft")
		String draft() {
			return "draft";
		}

		@GetMapping("/wizard")
		String step() {
			return Handlers.ran();
		}

	}

}
