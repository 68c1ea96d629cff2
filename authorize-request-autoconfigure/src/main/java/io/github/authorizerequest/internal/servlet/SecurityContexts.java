package io.github.authorizerequest.internal.servlet;

import java.util.Optional;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.TransientSecurityContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * The application's {@link SecurityContextHolderStrategy}, found on first use.
 */
public final class SecurityContexts {

	private final Supplier<Optional<SecurityContextHolderStrategy>> bean;

	public SecurityContexts(BeanFactory beans) {
		this.bean = SingletonSupplier
			.of(() -> Optional.ofNullable(beans.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique()));
	}

	private SecurityContextHolderStrategy strategy() {
		Optional<SecurityContextHolderStrategy> bean = this.bean.get();
		return bean.isPresent() ? bean.get() : SecurityContextHolder.getContextHolderStrategy();
	}

	public @Nullable Authentication current() {
		return strategy().getContext().getAuthentication();
	}

	/**
	 * Puts back a caller whom Spring Security has cleared, in a context that is never
	 * saved to the session.
	 */
	public void restore(@Nullable Authentication caller) {
		if (caller != null && current() == null) {
			strategy().setContext(new TransientSecurityContext(caller));
		}
	}

	/**
	 * Asks a question as another caller, for beans that read the security context
	 * themselves.
	 */
	public <T> T askAs(@Nullable Authentication caller, Supplier<T> question) {
		SecurityContextHolderStrategy strategy = strategy();
		SecurityContext before = strategy.getContext();
		if (before.getAuthentication() == caller) {
			return question.get();
		}
		SecurityContext context = strategy.createEmptyContext();
		context.setAuthentication(caller);
		strategy.setContext(context);
		try {
			return question.get();
		}
		finally {
			strategy.setContext(before);
		}
	}

}
