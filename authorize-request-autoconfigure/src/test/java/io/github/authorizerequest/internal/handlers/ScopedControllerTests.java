package io.github.authorizerequest.internal.handlers;

import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.url.AnnotatedHandlersTests;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A controller behind a scoped proxy is made when it would be without the library: after
 * the chain and the application's interceptors.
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
		try (App app = App.of(Tenancy.class, PublicAsDeclared.class, AnnotatedHandlersTests.Chain.class).serve()) {
			app.allows(App.ANONYMOUS, "/page", "X-Tenant", "demo");
			app.denies(App.ANONYMOUS, "/page", "X-Tenant", "bank");
		}
	}

	@Test
	void neitherARefusedRequestNorALinkMakesTheController() {
		try (App app = App.of(PerSession.class, AnnotatedHandlersTests.Chain.class).serve()) {
			assertThat(app.denies(App.ANONYMOUS, "/page").header("Set-Cookie")).isNull();
			assertThat(app.rules().canAccess(HeaderLogin.caller("USER"), "GET", "/page")).isTrue();
			assertThat(app.bean(PerSession.class).made).hasValue(0);
			app.allows("USER", "/page");
			assertThat(app.bean(PerSession.class).made).hasValue(1);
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

}
