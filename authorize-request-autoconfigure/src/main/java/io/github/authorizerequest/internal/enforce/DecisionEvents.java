package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.SpringAuthorizationEventPublisher;
import org.springframework.security.core.Authentication;

/**
 * Publishes decisions through the publisher that URL rules use.
 */
public final class DecisionEvents implements DecisionListener {

	private final AuthorizationEventPublisher publisher;

	private final boolean wantsGrants;

	public DecisionEvents(ApplicationContext context) {
		AuthorizationEventPublisher bean = context.getBeanProvider(AuthorizationEventPublisher.class).getIfUnique();
		this.publisher = (bean != null) ? bean : new SpringAuthorizationEventPublisher(context);
		this.wantsGrants = bean != null;
	}

	@Override
	public void decided(String handler, Authentication caller, HttpServletRequest request, AuthorizationResult result) {
		if (this.wantsGrants || !result.isGranted()) {
			this.publisher.publishAuthorizationEvent(() -> caller, request, result);
		}
	}

}
