package io.github.authorizerequest.internal.url;

import java.security.Principal;
import java.util.Arrays;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * {@code canAccess} is given the caller, so it can fill a parameter that stands for the
 * caller.
 */
class CallerParameterLinksTests {

	@Test
	void aLinkGetsTheAnswerOfTheRequest() {
		try (App app = App.of(Pages.class).start()) {
			for (String path : List.of("/authentication/owen", "/principal/owen", "/user/owen", "/name/owen",
					"/context/owen", "/nobody")) {
				for (String caller : Arrays.asList("owen as USER", "mallory as USER", App.ANONYMOUS)) {
					boolean allowed = path.equals("/nobody") ? caller == null : "owen as USER".equals(caller);
					assertThat(app.send(caller, path).runs()).as("%s for %s", path, caller).isEqualTo(allowed ? 1 : 0);
					assertThat(app.rules().canAccess(HeaderLogin.caller(caller), "GET", path))
						.as("%s for %s", path, caller)
						.isEqualTo(allowed);
				}
			}
			assertThat(app.rules().canAccess(HeaderLogin.caller("owen as USER"), "GET", "/attribute")).isFalse();
		}
	}

	@RestController
	@AuthorizeRequest("#who.name == #name")
	static class Pages {

		@GetMapping("/authentication/{name}")
		String authentication(Authentication who) {
			return Handlers.ran();
		}

		@GetMapping("/principal/{name}")
		String principal(Principal who, @PathVariable String name) {
			return Handlers.ran();
		}

		@GetMapping("/context/{name}")
		String context(@CurrentSecurityContext(expression = "authentication") Object who) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#who.username == #name")
		@GetMapping("/user/{name}")
		String user(@AuthenticationPrincipal UserDetails who) {
			return Handlers.ran();
		}

		@AuthorizeRequest("isAuthenticated() and #who == #name")
		@GetMapping("/name/{name}")
		String name(@AuthenticationPrincipal(expression = "username") String who) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#who == null")
		@GetMapping("/nobody")
		String nobody(Principal who) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#who == null")
		@GetMapping("/attribute")
		String attribute(@RequestAttribute(required = false) Principal who) {
			return Handlers.ran();
		}

	}

}
