package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Site;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Applications to review, with the controllers and URL rules that a test chooses.
 */
final class Reviews {

	static final Site.Urls LOGIN = (urls, rules) -> urls.anyRequest().authenticated();

	private Reviews() {
	}

	static App app(Site.Urls urls, Class<?>... classes) {
		return app(urls, (http) -> {
		}, classes);
	}

	static App app(Site.Urls urls, Customizer<HttpSecurity> more, Class<?>... classes) {
		return App.of(Stream.concat(Stream.of(Chain.class), Stream.of(classes)).toArray(Class<?>[]::new))
			.withBean("setup", Setup.class, new Setup(urls, more));
	}

	/**
	 * Each finding's kind and subject.
	 */
	static List<String> found(App app) {
		return app.rules()
			.review()
			.findings()
			.stream()
			.map((finding) -> finding.kind() + " " + finding.subject())
			.toList();
	}

	static List<String> startAndFind(App app) {
		try (App started = app.start()) {
			return found(started);
		}
	}

	static String message(App app, String subject) {
		return app.rules()
			.review()
			.findings()
			.stream()
			.filter((finding) -> finding.subject().equals(subject))
			.findFirst()
			.orElseThrow()
			.message();
	}

	record Setup(Site.Urls urls, Customizer<HttpSecurity> more) {
	}

	@EnableMethodSecurity
	static class Chain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, Setup setup, AuthorizeRequestRules rules) {
			setup.more().customize(HeaderLogin.addTo(http));
			return http.authorizeHttpRequests((urls) -> setup.urls().add(urls, rules)).build();
		}

	}

}
