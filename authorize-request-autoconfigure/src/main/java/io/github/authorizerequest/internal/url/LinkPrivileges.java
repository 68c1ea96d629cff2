package io.github.authorizerequest.internal.url;

import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequestRules;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.util.function.SingletonSupplier;

/**
 * Gives {@code sec:authorize-url} the answers of {@code canAccess}, by standing in for
 * Spring Security's evaluator bean. Thymeleaf takes the first bean of that type, so a
 * second one would not be asked.
 */
public final class LinkPrivileges implements BeanPostProcessor, Ordered {

	private final Supplier<AuthorizeRequestRules> rules;

	public LinkPrivileges(Supplier<AuthorizeRequestRules> rules) {
		this.rules = SingletonSupplier.of(rules);
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (name.equals("privilegeEvaluator") && bean instanceof WebInvocationPrivilegeEvaluator evaluator) {
			// Spring's own evaluators ask URL rules alone, which canAccess does too.
			boolean springs = evaluator.getClass()
				.getPackageName()
				.equals(WebInvocationPrivilegeEvaluator.class.getPackageName());
			return new Evaluator(this.rules, springs ? null : evaluator);
		}
		return bean;
	}

	// Creating an unordered post-processor makes the application's advisors too early.
	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE;
	}

	private record Evaluator(Supplier<AuthorizeRequestRules> rules,
			@Nullable WebInvocationPrivilegeEvaluator custom) implements WebInvocationPrivilegeEvaluator {

		@Override
		public boolean isAllowed(String uri, @Nullable Authentication authentication) {
			return (this.custom == null || this.custom.isAllowed(uri, authentication))
					&& canAccess(uri, null, authentication);
		}

		@Override
		public boolean isAllowed(String contextPath, String uri, @Nullable String method,
				@Nullable Authentication authentication) {
			return (this.custom == null || this.custom.isAllowed(contextPath, uri, method, authentication))
					&& canAccess(uri, method, authentication);
		}

		private boolean canAccess(String uri, @Nullable String method, @Nullable Authentication authentication) {
			return uri.startsWith("/")
					&& this.rules.get().canAccess(authentication, (method != null) ? method : "GET", uri);
		}

	}

}
