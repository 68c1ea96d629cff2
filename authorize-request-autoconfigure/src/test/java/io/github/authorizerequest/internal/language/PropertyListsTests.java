package io.github.authorizerequest.internal.language;

import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.env.MapPropertySource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A list from a property means the names that people see in it.
 */
class PropertyListsTests {

	@ParameterizedTest
	@ValueSource(strings = { "app.roles=ADMIN,MANAGER", "app.roles=ADMIN, MANAGER", "app.roles=ADMIN ,\tMANAGER, ,",
			"app.roles[0]=ADMIN;app.roles[1]=MANAGER", "app.roles=ADMIN, ${more};more= MANAGER " })
	void eachNameCountsHoweverTheListIsTyped(String properties) {
		try (App app = App.of(Pages.class).with(properties.split(";")).start()) {
			for (String path : List.of("/roles", "/quoted", "/joined")) {
				app.allows("ADMIN", path);
				app.guards(path, "MANAGER", "USER");
			}
			app.guards("/fallback", "MANAGER", "USER");
			app.guards("/negated", "USER", "MANAGER");
		}
	}

	@Test
	void aMissingListStopsStartUpAndAnEmptyOneLetsNobodyPass() {
		assertThat(App.of(Pages.class).refusal()).contains("unresolved placeholder");
		try (App app = App.of(Pages.class).with("app.roles= , ").start()) {
			app.denies("ADMIN", "/roles");
		}
	}

	@Test
	void aUrlRuleKeepsTheListThatStartUpChecked() {
		try (App app = Site
			.with((urls, rules) -> urls.anyRequest().access(rules.access("hasAnyRole('${app.roles}'.split(','))")))
			.with("app.roles=ADMIN, MANAGER")
			.start()) {
			app.context()
				.getEnvironment()
				.getPropertySources()
				.addFirst(new MapPropertySource("later", Map.of("app.roles", "USER")));
			app.guards("/any", "MANAGER", "USER");
		}
	}

	@Test
	void aYamlListThatIsNotSplitDoesNotFallBackInSilence() {
		assertThat(App.of(Unsplit.class).with("app.roles[0]=MANAGER").refusal()).contains("app.roles is a list",
				"'${app.roles:ADMIN}'.split(',')");
	}

	@RestController
	static class Unsplit {

		@AuthorizeRequest("hasAnyRole('${app.roles:ADMIN}')")
		@GetMapping("/unsplit")
		String page() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Pages {

		@AuthorizeRequest("hasAnyRole('${app.roles}'.split(','))")
		@GetMapping("/roles")
		String roles() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasAnyRole(\"${app.roles}\" .split( \",\" ))")
		@GetMapping("/quoted")
		String quoted() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasAnyRole('OWNER, ${app.roles}'.split(','))")
		@GetMapping("/joined")
		String joined() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasAnyRole('${app.other:OWNER, MANAGER}'.split(','))")
		@GetMapping("/fallback")
		String fallback() {
			return Handlers.ran();
		}

		@AuthorizeRequest("!hasAnyRole('${app.roles}'.split(','))")
		@GetMapping("/negated")
		String negated() {
			return Handlers.ran();
		}

	}

}
