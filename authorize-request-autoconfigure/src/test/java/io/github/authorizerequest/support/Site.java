package io.github.authorizerequest.support;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;

import org.springframework.context.annotation.Bean;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AuthorizeHttpRequestsConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * An application with routes of each shape, whose URL rules a test chooses. The released
 * versions wrote snapshots of it, so its routes must stay as they are.
 */
@RestController
@EnableMethodSecurity
public class Site {

	public static App with(Urls urls) {
		return with(urls, (http) -> {
		});
	}

	public static App with(Urls urls, Customizer<HttpSecurity> more) {
		return App.of(Site.class, Chain.class).withBean("setup", Setup.class, new Setup(urls, more));
	}

	@RequestMapping("/any")
	public String any() {
		return Handlers.ran();
	}

	@GetMapping({ "/admin/users", "/admin/{id}", "/docs/{slug:[a-z]+}", "/users/{id}", "/pages/{name}", "/files/**" })
	public String page() {
		return Handlers.ran();
	}

	@GetMapping("/users/me")
	public String me() {
		return Handlers.ran();
	}

	@DeleteMapping("/users/{id}")
	public String delete() {
		return Handlers.ran();
	}

	@AuthorizeRequest("hasRole('MANAGER')")
	@GetMapping("/reports")
	public String reports() {
		return Handlers.ran();
	}

	@PreAuthorize("hasRole('MANAGER')")
	@GetMapping("/staff")
	public String staff() {
		return Handlers.ran();
	}

	/**
	 * A chain's URL rules.
	 */
	public interface Urls {

		void add(AuthorizeHttpRequestsConfigurer<HttpSecurity>.AuthorizationManagerRequestMatcherRegistry urls,
				AuthorizeRequestRules rules);

	}

	record Setup(Urls urls, Customizer<HttpSecurity> more) {

	}

	static class Chain implements WebMvcConfigurer {

		@Override
		public void addViewControllers(ViewControllerRegistry views) {
			views.addViewController("/profile").setViewName("forward:/users/me");
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http, Setup setup, AuthorizeRequestRules rules) {
			setup.more().customize(HeaderLogin.addTo(http));
			return http.authorizeHttpRequests((urls) -> setup.urls().add(urls, rules)).build();
		}

	}

}
