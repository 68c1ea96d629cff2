package io.github.authorizerequest.internal.enforce;

import java.util.List;
import java.util.concurrent.TimeUnit;

import io.github.authorizerequest.internal.enforce.OwnPartFixtures.Orders;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.WebContentInterceptor;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A denial beside an application's own filters and entry points, with a URL rule as the
 * control.
 */
class OwnChainPartsTests {

	@Test
	void aDecoratedSecurityFilterStillAnswers() {
		try (App app = App.of(Orders.class, UrlChain.class, DecoratedFilter.class).serve()) {
			for (String path : List.of("/url", "/admin")) {
				app.guards(path, "ADMIN", "USER");
				app.denies(App.ANONYMOUS, path);
			}
		}
	}

	@Test
	void theEntryPointSeesTheRequestThatTheChainSaw() {
		try (App app = App.of(Orders.class, Rewriting.class).serve()) {
			assertThat(app.allows("owen as ADMIN", "/api/admin").body()).isEqualTo("ok");
			app.denies(App.ANONYMOUS, "/api/url");
			app.denies(App.ANONYMOUS, "/api/admin");
		}
	}

	@Test
	void aDeniedHandlerThatThrowsPassesTheCatchAll() {
		try (App app = App.of(Orders.class, Throwing.class, CatchAll.class).serve()) {
			for (String path : List.of("/url", "/admin")) {
				app.guards(path, "ADMIN", "USER");
				app.denies(App.ANONYMOUS, path);
			}
		}
	}

	@Test
	void aDenialIsNotCacheable() {
		try (App app = App.of(Orders.class, UrlChain.class, Caching.class).serve()) {
			for (String path : List.of("/url", "/admin", "/ours/mallory")) {
				assertThat(app.denies("owen as USER", path).header("Cache-Control")).as(path).contains("no-store");
			}
		}
	}

	@Test
	void aForwardOutsideTheFiltersIsAnsweredByTheRunningChain() {
		try (App app = App.of(Orders.class, TwoChains.class)
			.with("spring.security.filter.dispatcher-types=request,error")
			.serve()) {
			app.denies(App.ANONYMOUS, "/api/url");
			app.denies(App.ANONYMOUS, "/api/forward");
		}
	}

	static HttpSecurity urlRules(HttpSecurity http) {
		return HeaderLogin.addTo(http)
			.authorizeHttpRequests((requests) -> requests.requestMatchers("/url", "/api/url")
				.hasRole("ADMIN")
				.anyRequest()
				.permitAll());
	}

	static class UrlChain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return urlRules(http).build();
		}

	}

	static class TwoChains {

		@Bean
		@Order(1)
		SecurityFilterChain api(HttpSecurity http) {
			return urlRules(http.securityMatcher("/api/**")).build();
		}

		@Bean
		SecurityFilterChain pages(HttpSecurity http) {
			return urlRules(http)
				.exceptionHandling(
						(each) -> each.authenticationEntryPoint(new LoginUrlAuthenticationEntryPoint("/login")))
				.build();
		}

	}

	static class DecoratedFilter implements BeanPostProcessor {

		@Override
		public Object postProcessAfterInitialization(Object bean, String name) {
			return name.equals("springSecurityFilterChain")
					? (Filter) (request, response, chain) -> ((Filter) bean).doFilter(request, response, chain) : bean;
		}

	}

	static class Rewriting {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return urlRules(http)
				.exceptionHandling((each) -> each
					.defaultAuthenticationEntryPointFor(new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED),
							PathPatternRequestMatcher.pathPattern("/api/**"))
					.defaultAuthenticationEntryPointFor(new LoginUrlAuthenticationEntryPoint("/login"),
							PathPatternRequestMatcher.pathPattern("/**")))
				.build();
		}

		@Bean
		Filter dropPrefix() {
			return (request, response, chain) -> chain.doFilter(OwnPartFixtures.at((HttpServletRequest) request,
					((HttpServletRequest) request).getRequestURI().replaceFirst("^/api", "")), response);
		}

	}

	static class Throwing {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			Filter outer = (request, response, chain) -> {
				try {
					chain.doFilter(request, response);
				}
				catch (AccessDeniedException | AuthenticationException ex) {
					((HttpServletResponse) response).setStatus((ex instanceof AccessDeniedException) ? 403 : 401);
				}
			};
			return urlRules(http).addFilterBefore(outer, AnonymousAuthenticationFilter.class)
				.exceptionHandling((each) -> each.authenticationEntryPoint((request, response, ex) -> {
					throw ex;
				}).accessDeniedHandler((request, response, ex) -> {
					throw ex;
				}))
				.build();
		}

	}

	@RestControllerAdvice
	static class CatchAll {

		@ExceptionHandler(Exception.class)
		ResponseEntity<String> any() {
			return ResponseEntity.status(500).body("oops");
		}

	}

	static class Caching implements WebMvcConfigurer {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			WebContentInterceptor caching = new WebContentInterceptor();
			caching.setCacheControl(CacheControl.maxAge(1, TimeUnit.HOURS));
			registry.addInterceptor(caching).excludePathPatterns("/error");
		}

	}

}
