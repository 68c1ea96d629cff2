package io.github.authorizerequest.internal.enforce;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.authentication.ott.RedirectOneTimeTokenGenerationSuccessHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A denial leads to the login for a factor only if the lack of that factor caused it.
 */
class CitedFactorTests {

	private static final String PASSWORD = "USER,FACTOR_PASSWORD";

	private static final String EITHER = "(hasAuthority('FACTOR_OTT') or hasAuthority('FACTOR_PASSWORD'))";

	@ParameterizedTest
	@ValueSource(classes = { Logins.class, OwnFactory.class })
	void onlyThePartsThatFailedTheRuleAreCited(Class<?> setup) {
		try (App app = App.of(Pages.class, Logins.class, setup).start()) {
			for (String path : List.of("/either", "/bean", "/byBean", "/nested", "/ternary", "/always",
					"/late?name=x")) {
				app.denies(PASSWORD, path);
				app.allows("ADMIN,FACTOR_PASSWORD", path);
			}
			for (String path : List.of("/second", "/alternative", "/beside")) {
				assertThat(app.stops(302, PASSWORD, path).header("Location")).contains("factor.type=ott");
				app.allows(PASSWORD + ",FACTOR_OTT", path);
			}
		}
	}

	@RestController("pages")
	static class Pages {

		public boolean isAdmin(Authentication caller) {
			return AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains("ROLE_ADMIN");
		}

		@AuthorizeRequest(EITHER + " and hasRole('ADMIN')")
		@GetMapping("/either")
		String either() {
			return Handlers.ran();
		}

		@AuthorizeRequest(EITHER + " and @pages.isAdmin(authentication)")
		@GetMapping("/bean")
		String bean() {
			return Handlers.ran();
		}

		@AuthorizeRequest("(hasAuthority('FACTOR_OTT') or @pages != null) and hasRole('ADMIN')")
		@GetMapping("/byBean")
		String byBean() {
			return Handlers.ran();
		}

		@AuthorizeRequest("!" + EITHER + " or hasRole('ADMIN')")
		@GetMapping("/nested")
		String nested() {
			return Handlers.ran();
		}

		@AuthorizeRequest("(hasAuthority('FACTOR_OTT') ? true : hasAuthority('FACTOR_PASSWORD')) and hasRole('ADMIN')")
		@GetMapping("/ternary")
		String ternary() {
			return Handlers.ran();
		}

		@AuthorizeRequest(EITHER + " and #name != null and @pages.isAdmin(authentication)")
		@GetMapping("/late")
		String late(String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('USER') and hasAuthority('FACTOR_OTT')")
		@GetMapping("/second")
		String second() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasAuthority('FACTOR_OTT') or (hasRole('USER') and hasRole('ADMIN'))")
		@GetMapping("/alternative")
		String alternative() {
			return Handlers.ran();
		}

		@AuthorizeRequest("(hasAuthority('FACTOR_OTT') or @pages.isAdmin(authentication)) and hasRole('USER')")
		@GetMapping("/beside")
		String beside() {
			return Handlers.ran();
		}

		@RestController
		@AuthorizeRequest(value = EITHER, always = true)
		static class Always {

			@AuthorizeRequest("hasRole('ADMIN')")
			@GetMapping("/always")
			String always() {
				return Handlers.ran();
			}

		}

	}

	static class Logins {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.oneTimeTokenLogin((login) -> login
					.tokenGenerationSuccessHandler(new RedirectOneTimeTokenGenerationSuccessHandler("/sent")))
				.build();
		}

	}

	static class OwnFactory {

		@Bean
		static AuthorizationManagerFactory<RequestAuthorizationContext> factory() {
			return new DefaultAuthorizationManagerFactory<>();
		}

	}

}
