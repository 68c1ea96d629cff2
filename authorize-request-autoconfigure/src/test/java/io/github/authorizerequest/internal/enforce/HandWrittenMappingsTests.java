package io.github.authorizerequest.internal.enforce;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class HandWrittenMappingsTests {

	private static final String WARNING = "that the handler mapping ";

	@Test
	void aRuleHoldsWhicheverMappingReturnsItsMethod(CapturedOutput output) {
		try (App app = App.of(Target.class, Mappings.class).with("spring.web.resources.add-mappings=false").start()) {
			for (String path : new String[] { "/target", "/lambda", "/named", "/anonymous", "/extending", "/simple",
					"/registered" }) {
				app.guards(path, "MANAGER", "USER");
				app.denies(App.ANONYMOUS, path);
			}
			int before = app.bean(Target.class).asked.get();
			app.allows("MANAGER", "/target");
			app.allows("MANAGER", "/named");
			assertThat(app.bean(Target.class).asked).as("one decision for each request").hasValue(before + 2);
			assertThat(app.bean(Named.class).chain().getInterceptorList()).isEmpty();
			assertThat(output).contains(WARNING + Named.class.getName());
		}
	}

	@Test
	void aMappingWithoutTheInterceptorIsNamedOnce(CapturedOutput output) {
		SecondServlet.addTo(App.of(Target.class, Deaf.class), Named.class).start().close();
		for (Class<?> type : new Class<?>[] { Deaf.class, Named.class }) {
			assertThat(output).containsOnlyOnce(WARNING + type.getName() + " ");
		}
	}

	@Test
	void withEnforcementOffAMappingIsLeftAlone(CapturedOutput output) {
		try (App app = App.of(Target.class, Named.class).with("authorize-request.enabled=false").start()) {

			app.allows("USER", "/named");
			assertThat(output).doesNotContain(WARNING);
		}
	}

	@Test
	void stockMappingsGetNoWarning(CapturedOutput output) {
		App.of(Target.class).with("management.server.port=0", "management.server.address=127.0.0.1").serveAll().close();
		assertThat(output).contains("/actuator").doesNotContain(WARNING, "may not be enforced");
	}

	private static HandlerMethod method(Target target) {
		return new HandlerMethod(target, ReflectionUtils.findMethod(Target.class, "target"));
	}

	private static HandlerExecutionChain at(String path, HttpServletRequest request, Object handler) {
		return request.getRequestURI().equals(path) ? new HandlerExecutionChain(handler) : null;
	}

	@RestController("target")
	static class Target {

		final AtomicInteger asked = new AtomicInteger();

		@AuthorizeRequest("@target.admits(authentication)")
		@GetMapping("/target")
		String target() {
			return Handlers.ran();
		}

		public boolean admits(Authentication caller) {
			this.asked.incrementAndGet();
			return AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains("ROLE_MANAGER");
		}

	}

	@Order(-1)
	static class Named implements HandlerMapping {

		private final HandlerExecutionChain chain;

		Named(Target target) {
			this.chain = new HandlerExecutionChain(method(target));
		}

		@Override
		public HandlerExecutionChain getHandler(HttpServletRequest request) {
			return request.getRequestURI().equals("/named") ? this.chain : null;
		}

		HandlerExecutionChain chain() {
			return this.chain;
		}

	}

	@Order(-2)
	static class Delegating implements HandlerMapping {

		private final HandlerMapping delegate;

		Delegating(HandlerMapping delegate) {
			this.delegate = delegate;
		}

		@Override
		public HandlerExecutionChain getHandler(HttpServletRequest request) throws Exception {
			return this.delegate.getHandler(request);
		}

	}

	static class Deaf extends SimpleUrlHandlerMapping {

		@Override
		protected void detectMappedInterceptors(List<HandlerInterceptor> interceptors) {
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Mappings {

		@Bean
		HandlerMapping lambda(Target target) {
			return (request) -> at("/lambda", request, method(target));
		}

		@Bean
		Named named(Target target) {
			return new Named(target);
		}

		@Bean
		HandlerMapping anonymous(Target target) {
			return new HandlerMapping() {
				@Override
				public HandlerExecutionChain getHandler(HttpServletRequest request) {
					return at("/anonymous", request, method(target));
				}
			};
		}

		@Bean
		HandlerMapping extending(Target target) {
			return new AbstractHandlerMapping() {
				@Override
				protected Object getHandlerInternal(HttpServletRequest request) {
					return at("/extending", request, method(target));
				}
			};
		}

		@Bean
		HandlerMapping simple(Target target) {
			return new SimpleUrlHandlerMapping(Map.of("/simple", method(target)));
		}

		@Bean
		HandlerMapping registered(@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping stock) {
			HandlerMethod method = stock.getHandlerMethods()
				.values()
				.stream()
				.filter((each) -> each.getBeanType() == Target.class)
				.findFirst()
				.orElseThrow();
			return (request) -> at("/registered", request, method.createWithResolvedBean());
		}

		@Bean
		HandlerMapping delegating(@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping stock) {
			return new Delegating(stock);
		}

	}

}
