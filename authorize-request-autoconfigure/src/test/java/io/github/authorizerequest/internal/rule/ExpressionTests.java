package io.github.authorizerequest.internal.rule;

import java.nio.charset.StandardCharsets;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.rule.ExpressionFixtures.Security;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.UriUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

@ExtendWith(OutputCaptureExtension.class)
class ExpressionTests {

	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', nullValues = "anonymous", textBlock = """
			hasRole('USER') | USER | GUEST
			hasRole('ROLE_USER') | ADMIN | anonymous
			hasAnyRole('A', 'B') and hasAuthority('read') | B,read | B
			isAuthenticated() | remembered USER | anonymous
			isFullyAuthenticated() | - | remembered USER
			isAnonymous() | anonymous | USER
			hasIpAddress('127.0.0.0/8') and !hasIpAddress('10.0.0.1') and hasRole('A') | A | B
			hasPermission(#id, 'read') | bob as - | alice as -
			hasPermission(#id, 'Order', 'read') | bob as - | alice as -
			principal.username == #id | bob as - | alice as -
			request.getHeader('X-Caller') == 'A' | A | B
			hasRole('${app.role}') | CLERK | USER
			new java.lang.String(#id) == authentication.name | bob as - | alice as -
			@checks.isNamed(authentication, #id) | bob as - | alice as -
			@checks.result(authentication.name) | bob as - | alice as -
			!@checks.result(authentication.name + '') | alice as - | bob as -
			true ? !@checks.result(authentication.name) : false | alice as - | bob as -
			!@checks.nullForAlice(authentication.name) | bob as - | alice as -
			!@checks.failsForAlice(authentication.name) | bob as - | alice as -
			hasRole('A') or @checks.refuses() | A | B
			""")
	void decidesAlikeOnAHandlerAndAsAUrlRule(String rule, String allowed, String denied) {
		try (App app = app(rule)) {
			app.guards("/handler/bob", allowed, denied);
			app.guards("/url/bob", allowed, denied);
		}
	}

	@Test
	void permitAllAndDenyAllMeanEveryone() {
		try (App app = app("permitAll")) {
			app.allows(App.ANONYMOUS, "/handler/1");
		}
		try (App app = app("denyAll")) {
			app.denies("ADMIN", "/handler/1");
		}
	}

	@Test
	void aRuleThatThrowsIsLoggedWithItsHandlerAndNotShownToTheCaller(CapturedOutput output) {
		try (App app = app("@checks.failsForAlice(authentication.name)")) {
			assertThat(app.denies("alice as -", "/handler/1").body()).doesNotContain("checks");
			assertThat(output)
				.contains("Denied Pages#handler: its rule threw an exception", "broken<EOL>FORGED",
						"Checks.failsForAlice")
				.doesNotContain("\nFORGED");
		}
	}

	@Test
	void requestDataIsNeverExpressionText() {
		try (App app = app("#id == 'x'")) {
			app.allows("A", "/handler/x");
			for (String text : List.of("'x'", "y' or true or '", "#{'x'}", "${app.role:x}", "permitAll")) {
				app.denies("A", "/handler/" + UriUtils.encode(text, StandardCharsets.UTF_8));
			}
		}
	}

	@Test
	void anUnknownVariableOfAUrlRuleDenies() {
		try (App app = app("permitAll")) {
			app.denies("A", "/unknown");
		}
	}

	@Test
	void aUrlRuleThatComparesItsVariableWithANumberIsRefused() {
		assertThat(App.of(Security.class).with("rule=#id != 1").refusal()).contains("String never equals Integer");
	}

	@Test
	void aUrlRuleMadeAfterStartUpIsCheckedAtOnce() {
		try (App app = app("permitAll")) {
			assertThatIllegalStateException().isThrownBy(() -> app.rules().access("hasRol('A')"))
				.withMessageContaining("URL rule access(\"hasRol('A')\")");
			assertThat(app.rules()
				.access("hasRole('A')")
				.authorize(() -> null, new RequestAuthorizationContext(new MockHttpServletRequest()))
				.isGranted()).isFalse();
			assertThat(app.rules().accessMap().callers()).contains("A");
			assertThatIllegalArgumentException().isThrownBy(() -> app.rules().access(null))
				.withMessageContaining("null");
		}
	}

	@Test
	void aBeanIsLookedUpEachTimeSoThatScopesWork() {
		try (App app = app("@once.first()")) {
			app.allows("A", "/handler/1");
			app.allows("A", "/handler/1");
		}
	}

	private static App app(String rule) {
		return App.of(Pages.class, Security.class)
			.with("rule=" + rule, "app.role=CLERK", "authorize-request.role-hierarchy=ADMIN > USER")
			.start();
	}

	@RestController
	static class Pages {

		@AuthorizeRequest("${rule}")
		@GetMapping("/handler/{id}")
		String handler() {
			return Handlers.ran();
		}

		@GetMapping({ "/url/{id}", "/unknown" })
		String url() {
			return Handlers.ran();
		}

	}

}
