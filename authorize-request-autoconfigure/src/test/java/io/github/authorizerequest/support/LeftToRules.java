package io.github.authorizerequest.support;

import io.github.authorizerequest.AuthorizeRequestRules;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/**
 * A chain that leaves each handler with a rule to that rule, and asks for a login
 * elsewhere.
 */
@Configuration(proxyBeanMethods = false)
public class LeftToRules {

	@Bean
	SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
		return HeaderLogin.addTo(http)
			.authorizeHttpRequests((requests) -> requests.requestMatchers(rules.annotatedHandlers())
				.permitAll()
				.anyRequest()
				.authenticated())
			.build();
	}

}
