package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.enforce.MomentFixtures.WithoutInterceptors;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reports;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Our interceptor and our adapter each guard a handler where the other is passed by.
 */
class MappingWithoutInterceptorTests {

	@Test
	void theAdapterAloneClosesAHandlerWithoutARule() {
		try (App app = App.of(Plain.class, WithoutInterceptors.class).start()) {
			app.allows("A", "/plain");
		}
		try (App app = App.of(Plain.class, WithoutInterceptors.class)
			.with("authorize-request.unannotated=deny")
			.start()) {
			app.denies("A", "/plain");
		}
	}

	@Test
	void theAdapterAloneDeniesARequestWithoutAnyAuthentication() {
		try (App app = App.of(Reports.class, WithoutInterceptors.class, NoAnonymous.class).start()) {
			app.guards("/reports", "MANAGER", App.ANONYMOUS);
		}
	}

	@Test
	void theAdapterAloneFindsTheRuleBehindAScopedProxy() {
		try (App app = App.of(Scoped.class, WithoutInterceptors.class).start()) {
			// The denial comes first: Spring remembers the class of a target that it
			// made.
			app.denies("B", "/plain");
			app.allows("A", "/plain");
		}
	}

	@Test
	void theAdapterAloneGuardsUnderTheApplicationsOwnRequestAttributes() {
		try (App app = App.of(MomentFixtures.Early.class, WithoutInterceptors.class, OwnAttributes.class).serve()) {
			app.guards("/role", "A", "B");
		}
	}

	@Test
	void theAdapterAloneComesBeforeAnotherWithPriority() {
		try (App app = App.of(MomentFixtures.Early.class, WithoutInterceptors.class, Prior.class).start()) {
			app.guards("/role", "A", "B");
		}
	}

	@Test
	void theInterceptorAloneGuardsWhereMockMvcAsksAnotherAdapterFirst() {
		try (App app = App.of(MomentFixtures.OfRequest.class, Foremost.class).start()) {
			app.guards("/request?name=owen", "owen as A", "mallory as A");
		}
	}

	@Test
	void togetherTheyAskARoleRuleOnce() {
		try (App app = App.of(MomentFixtures.Early.class, CountingHierarchy.class).start()) {
			app.denies("B", "/role");
			AtomicInteger questions = app.bean(CountingHierarchy.class).questions;
			questions.set(0);
			app.allows("A", "/role");
			assertThat(questions).hasValue(1);
		}
	}

	@RestController
	static class Plain {

		@GetMapping("/plain")
		public String plain() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest("hasRole('A')")
	static class Ruled extends Plain {

	}

	static class Scoped {

		@Bean
		@RequestScope
		Plain plain() {
			return new Ruled();
		}

	}

	static class CountingHierarchy implements RoleHierarchy {

		final AtomicInteger questions = new AtomicInteger();

		@Override
		public Collection<? extends GrantedAuthority> getReachableGrantedAuthorities(
				Collection<? extends GrantedAuthority> held) {
			this.questions.incrementAndGet();
			return held;
		}

	}

	static class NoAnonymous {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http).anonymous((anonymous) -> anonymous.disable()).build();
		}

	}

	static class OwnAttributes {

		@Bean
		Filter attributesOfAnotherType() {
			return (request, response, chain) -> {
				RequestAttributes usual = RequestContextHolder.getRequestAttributes();
				RequestContextHolder
					.setRequestAttributes((RequestAttributes) Proxy.newProxyInstance(getClass().getClassLoader(),
							new Class<?>[] { RequestAttributes.class },
							(proxy, method, arguments) -> method.invoke(usual, arguments)));
				try {
					chain.doFilter(request, response);
				}
				finally {
					RequestContextHolder.setRequestAttributes(usual);
				}
			};
		}

	}

	static class Prior extends RequestMappingHandlerAdapter implements PriorityOrdered {

		Prior() {
			setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
		}

	}

	static class Foremost extends Prior {

		Foremost() {
			setOrder(Ordered.HIGHEST_PRECEDENCE);
		}

	}

}
