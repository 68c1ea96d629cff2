package io.github.authorizerequest.sample;

import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequestRules;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.csrf.CsrfException;

@Configuration(proxyBeanMethods = false)
@EnableMethodSecurity
class SecurityConfiguration {

	@Bean
	SecurityFilterChain securityFilterChain(HttpSecurity http, AuthorizeRequestRules rules) {
		return http
			.authorizeHttpRequests((requests) -> requests.requestMatchers("/error", "/style.css")
				.permitAll()
				.requestMatchers("/url/user")
				.hasRole("USER")
				.requestMatchers("/url/manager")
				.hasRole("MANAGER")
				.requestMatchers("/url/admin", "/actuator/**")
				.access(rules.access("hasRole('ADMIN')"))
				.requestMatchers(rules.annotatedHandlers())
				.permitAll()
				.anyRequest()
				.authenticated())
			.formLogin((login) -> login.loginPage("/login").permitAll())
			.logout((logout) -> logout.logoutSuccessUrl("/"))
			.httpBasic(Customizer.withDefaults())
			.exceptionHandling((exceptions) -> exceptions.accessDeniedHandler(SecurityConfiguration::refuse))
			.build();
	}

	// A stale CSRF token gets 403 too, and the error page must not blame the caller's
	// role.
	private static void refuse(HttpServletRequest request, HttpServletResponse response, AccessDeniedException cause)
			throws IOException, ServletException {
		request.setAttribute("formExpired", cause instanceof CsrfException);
		new AccessDeniedHandlerImpl().handle(request, response, cause);
	}

	@Bean
	UserDetailsService users() {
		String password = PasswordEncoderFactories.createDelegatingPasswordEncoder().encode("password");
		return new InMemoryUserDetailsManager(Stream.of("user", "manager", "admin")
			.map((name) -> User.withUsername(name).password(password).roles(name.toUpperCase(Locale.ROOT)).build())
			.toList());
	}

}
