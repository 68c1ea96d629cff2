package io.github.authorizerequest.internal.handlers;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.url.MatcherFixtures;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.filter.GenericFilterBean;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A controller behind a scoped proxy is made no sooner than its rule needs: after the
 * chain and the application's interceptors.
 */
class ScopedControllerTests {

	private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

	@Test
	void anInterceptorChoosesTheObjectAndSoTheRule() {
		try (App app = App.of(Tenancy.class, ByTenant.class).serve()) {
			app.allows("USER", "/page", "X-Tenant", "demo");
			app.allows("ADMIN", "/page", "X-Tenant", "bank");
			app.denies("USER", "/page", "X-Tenant", "bank");
		}
	}

	@Test
	void theMatcherGoesByTheDeclaredClassAndItsPromiseHolds() {
		try (App app = App.of(Tenancy.class, PublicAsDeclared.class, MatcherFixtures.Chain.class).serve()) {
			app.allows(App.ANONYMOUS, "/page", "X-Tenant", "demo");
			app.denies(App.ANONYMOUS, "/page", "X-Tenant", "bank");
		}
	}

	@Test
	void neitherARefusedRequestNorALinkMakesTheController() {
		try (App app = App.of(PerSession.class, MatcherFixtures.Chain.class).serve()) {
			assertThat(app.denies(App.ANONYMOUS, "/page").header("Set-Cookie")).isNull();
			assertThat(app.rules().canAccess(HeaderLogin.caller("USER"), "GET", "/page")).isTrue();
			assertThat(app.bean(PerSession.class).made).hasValue(0);
			app.allows("USER", "/page");
			assertThat(app.bean(PerSession.class).made).hasValue(1);
		}
	}

	@Test
	void theDispatchWithAnAsyncResultNeedsNoController() {
		try (App app = App.of(TenantFilter.class, PerCall.class).serve()) {
			assertThat(app.allows("USER", "/later", "X-Tenant", "demo").body()).isEqualTo("demo");
			assertThat(app.allows("ADMIN", "/later", "X-Tenant", "bank").body()).isEqualTo("bank");
			app.denies("USER", "/later", "X-Tenant", "bank");
		}
	}

	@Test
	void anInterceptorMayForwardToAHandlerWithoutARule() {
		try (App app = App.of(ByHandler.class, Terms.class, ScopedAccount.class).serve()) {
			assertThat(app.allows("USER", "/account").body()).isEqualTo("terms");
		}
	}

	@Test
	void theRuleIsThatOfTheObjectThatAPostProcessorPutsInABeansPlace() {
		try (App app = App.of(Page.class, Replacing.class).start()) {
			app.guards("/page", "ADMIN", "USER");
		}
	}

	static class Replacing implements BeanPostProcessor {

		@Override
		public Object postProcessAfterInitialization(Object bean, String name) {
			return (bean instanceof Page) ? new BankPage() : bean;
		}

	}

	@RestController
	static class Page {

		@GetMapping("/page")
		public String page() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class BankPage extends Page {

	}

	@AuthorizeRequest("permitAll")
	static class PublicPage extends Page {

	}

	static class ByTenant {

		@Bean
		@RequestScope
		Page page() {
			return TENANT.get().equals("bank") ? new BankPage() : new Page();
		}

	}

	static class PublicAsDeclared {

		@Bean
		PublicPage page() {
			ProxyFactory proxy = new ProxyFactory();
			proxy.setProxyTargetClass(true);
			proxy.setTargetSource(new TargetSource() {
				@Override
				public Class<?> getTargetClass() {
					return PublicPage.class;
				}

				@Override
				public Object getTarget() {
					return TENANT.get().equals("bank") ? new Page() : new PublicPage();
				}
			});
			return (PublicPage) proxy.getProxy();
		}

	}

	static class PerSession {

		final AtomicInteger made = new AtomicInteger();

		@Bean
		@SessionScope
		Page page() {
			this.made.incrementAndGet();
			return new Page();
		}

	}

	static class Tenancy implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			TENANT.set(request.getHeader("X-Tenant"));
			return true;
		}

		@Override
		public void afterCompletion(HttpServletRequest request, HttpServletResponse response, Object handler,
				Exception ex) {
			TENANT.remove();
		}

	}

	@RestController
	static class Later {

		@GetMapping("/later")
		public Callable<String> later() {
			String tenant = TENANT.get();
			return () -> Handlers.ran(tenant);
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class BankLater extends Later {

	}

	static class PerCall {

		@Bean
		@Scope(scopeName = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
		Later later() {
			return TENANT.get().equals("bank") ? new BankLater() : new Later();
		}

	}

	static class TenantFilter extends OncePerRequestFilter {

		@Override
		protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
				throws ServletException, IOException {
			TENANT.set(request.getHeader("X-Tenant"));
			try {
				chain.doFilter(request, response);
			}
			finally {
				TENANT.remove();
			}
		}

	}

	static class ByHandler {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.dispatcherTypeMatchers(DispatcherType.ERROR)
					.permitAll()
					.requestMatchers(rules.annotatedHandlers())
					.permitAll()
					.anyRequest()
					.authenticated())
				// As a session would, this keeps the caller across a forward.
				.addFilterBefore(new GenericFilterBean() {
					@Override
					public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
							throws IOException, ServletException {
						SecurityContextHolder.setContext(new SecurityContextImpl(HeaderLogin.caller("USER")));
						chain.doFilter(request, response);
					}
				}, AnonymousAuthenticationFilter.class)
				.build();
		}

	}

	@RestController
	static class Terms implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this).addPathPatterns("/account");
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			request.getRequestDispatcher("/terms").forward(request, response);
			return false;
		}

		@GetMapping("/terms")
		String terms() {
			return Handlers.ran("terms");
		}

	}

	@RestController
	static class Account {

		@AuthorizeRequest("hasRole('USER')")
		@GetMapping("/account")
		public String account() {
			return Handlers.ran();
		}

	}

	static class ScopedAccount {

		@Bean
		@RequestScope
		Account account() {
			return new Account();
		}

	}

}
