package io.github.authorizerequest.internal.rule;

import java.io.IOException;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Configuration;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

class RootFunctionTests {

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void eachSpellingOfATestOfTheCallerComesBeforeACachingInterceptor(boolean ownHandler) {
		App app = App.of(Spellings.class, Cache.class);
		if (ownHandler) {
			app.withBean("handler", DefaultHttpSecurityExpressionHandler.class,
					new DefaultHttpSecurityExpressionHandler());
		}
		try (App started = app.start()) {
			for (String path : List.of("/call", "/bare", "/full", "/negated", "/root", "/this", "/getter", "/nested")) {
				assertThat(started.denies(App.ANONYMOUS, path).body()).isEmpty();
				assertThat(started.send("USER", path).body()).as(path).isEqualTo("cached");
			}
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "#root.request.method == 'GET'", "#root.hasRole(#name)", "@checks.yes(#root)",
			"#this.hasIpAddress('::1')", "#root != null" })
	void whatElseTheRootOffersIsNotTheCallerAlone(String rule) {
		assertThat(CallerReads.only(new SpelExpressionParser().parseRaw(rule).getAST())).isFalse();
	}

	@RestController
	static class Spellings {

		@AuthorizeRequest("isAuthenticated()")
		@GetMapping("/call")
		String call() {
			return Handlers.ran();
		}

		@AuthorizeRequest("authenticated")
		@GetMapping("/bare")
		String bare() {
			return Handlers.ran();
		}

		@AuthorizeRequest("fullyAuthenticated or rememberMe")
		@GetMapping("/full")
		String full() {
			return Handlers.ran();
		}

		@AuthorizeRequest("!anonymous")
		@GetMapping("/negated")
		String negated() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#root.hasRole('USER')")
		@GetMapping("/root")
		String onRoot() {
			return Handlers.ran();
		}

		@AuthorizeRequest("#this.authenticated")
		@GetMapping("/this")
		String onThis() {
			return Handlers.ran();
		}

		@AuthorizeRequest("getAuthentication().name == 'alice'")
		@GetMapping("/getter")
		String getter() {
			return Handlers.ran();
		}

		@AuthorizeRequest("anonymous ? false : true")
		@GetMapping("/nested")
		String nested() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Cache implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws IOException {
			response.getWriter().write("cached");
			return false;
		}

	}

}
