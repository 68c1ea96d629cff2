package io.github.authorizerequest.internal.enforce;

import java.util.Optional;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.SpringAuthorizationEventPublisher;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;

/**
 * Publishes decisions through the publisher that URL rules use.
 */
final class DecisionEvents implements DecisionListener {

	private final Supplier<Optional<AuthorizationEventPublisher>> bean;

	private final AuthorizationEventPublisher ofDenials;

	DecisionEvents(ApplicationContext context) {
		// Looking the bean up now would create it before its turn.
		this.bean = SingletonSupplier
			.of(() -> Optional.ofNullable(context.getBeanProvider(AuthorizationEventPublisher.class).getIfUnique()));
		this.ofDenials = new SpringAuthorizationEventPublisher(context);
	}

	@Override
	public void decided(String handler, Authentication caller, HttpServletRequest request, AuthorizationResult result) {
		Optional<AuthorizationEventPublisher> bean = this.bean.get();
		if (bean.isPresent() || !result.isGranted()) {
			bean.orElse(this.ofDenials).publishAuthorizationEvent(() -> caller, request, result);
		}
	}

}
