package io.github.authorizerequest.internal.enforce;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;

/**
 * What every {@link Dispatch} needs: the beans that decide, and the ways to tell
 * listeners and the caller what came of it.
 */
public final class Decisions {

	private static final Log logger = LogFactory.getLog(Decisions.class);

	final RuleTable table;

	final RuleAuthorizer authorizer;

	final EarlyArguments arguments;

	final SecurityContexts contexts;

	final ServletAdapters adapters;

	final DenialStyle style;

	final Denials denials;

	private final Supplier<DecisionListener[]> listeners;

	private final Set<String> warnings = ConcurrentHashMap.newKeySet();

	public Decisions(ApplicationContext root, RuleTable table, RuleAuthorizer authorizer, EarlyArguments arguments,
			SecurityContexts contexts, FilterChains chains, ServletAdapters adapters, DenialStyle style) {
		this.table = table;
		this.authorizer = authorizer;
		this.arguments = arguments;
		this.contexts = contexts;
		this.adapters = adapters;
		this.style = style;
		this.denials = (style == DenialStyle.METHOD_SECURITY) ? new MethodSecurityDenials()
				: new UrlRuleDenials(root, chains, contexts);
		this.listeners = SingletonSupplier.of(() -> Stream
			.concat(Stream.of(new DecisionEvents(root)), Dispatchers.localBeans(root, DecisionListener.class).stream())
			.toArray(DecisionListener[]::new));
	}

	void announce(String name, Authentication caller, HttpServletRequest request, AuthorizationResult result) {
		for (DecisionListener listener : this.listeners.get()) {
			listener.decided(name, caller, request, result);
		}
	}

	/**
	 * Says what start-up could not see. The text must not depend on the request.
	 */
	void warnOnce(String text) {
		if (this.warnings.add(text)) {
			logger.warn(LogText.of(text));
		}
	}

}
