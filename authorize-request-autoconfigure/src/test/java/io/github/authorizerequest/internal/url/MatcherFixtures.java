package io.github.authorizerequest.internal.url;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.DispatcherType;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * A chain that uses {@code annotatedHandlers()}, and what stands behind it.
 */
public final class MatcherFixtures {

	private MatcherFixtures() {
	}

	@RestController
	static class CatchAllPage {

		@AuthorizeRequest("permitAll")
		@GetMapping("/**")
		String page() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	public static class Chain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
					.permitAll()
					.requestMatchers(rules.annotatedHandlers())
					.permitAll()
					.anyRequest()
					.authenticated())
				.build();
		}

	}

}
