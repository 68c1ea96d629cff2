package com.example.shop;

import com.example.second.SecondController;
import io.github.authorizerequest.AuthorizeRequestRules;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;

/**
 * Logs callers in with HTTP Basic or, given a public key, with a JWT.
 */
@SpringBootApplication
public class Shop {

	public static void main(String[] args) {
		SpringApplication.run(Shop.class, args);
	}

	@Bean
	SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules, Environment environment)
			throws Exception {
		if (environment.containsProperty("spring.security.oauth2.resourceserver.jwt.public-key-location")) {
			http.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()));
		}
		else {
			http.httpBasic(Customizer.withDefaults());
		}
		return http
			.authorizeHttpRequests((requests) -> requests.requestMatchers("/error")
				.permitAll()
				.requestMatchers("/actuator/**")
				.access(rules.access("hasRole('MANAGER')"))
				.requestMatchers(rules.annotatedHandlers())
				.permitAll()
				.anyRequest()
				.authenticated())
			.build();
	}

	@Bean
	@Profile("second")
	ServletRegistrationBean<DispatcherServlet> second() {
		return new ServletRegistrationBean<>(servlet(), "/second/*");
	}

	@Bean
	@Profile("second")
	ServletContextInitializer added() {
		return (context) -> context.addServlet("added", servlet()).addMapping("/added/*");
	}

	private static DispatcherServlet servlet() {
		AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
		context.register(SecondController.class);
		return new DispatcherServlet(context);
	}

	@Bean
	UserDetailsService users() {
		return new InMemoryUserDetailsManager(
				User.withUsername("user").password("{noop}password").roles("USER").build(),
				User.withUsername("admin").password("{noop}password").roles("ADMIN").build());
	}

}
