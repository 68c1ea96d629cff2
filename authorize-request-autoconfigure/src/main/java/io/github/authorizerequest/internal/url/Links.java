package io.github.authorizerequest.internal.url;

import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.enforce.AuthorizeRequestInterceptor;
import io.github.authorizerequest.internal.enforce.EarlyArguments;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.log.LogMessage;
import org.springframework.http.MediaType;
import org.springframework.security.core.Authentication;
import org.springframework.util.Assert;
import org.springframework.web.HttpMediaTypeException;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExecutionChain;

/**
 * Tells whether a caller could follow a link, by asking URL rules and the handler's rule.
 */
public final class Links {

	private static final Log logger = LogFactory.getLog(Links.class);

	// A browser, the server or the firewall would change or reject these.
	private static final Pattern NOT_NORMAL = Pattern.compile("^[^?#]*(//|/\\.\\.?([/?#]|$))");

	private final Dispatchers dispatchers;

	private final FilterChains chains;

	private final RuleTable table;

	private final RuleAuthorizer authorizer;

	private final EarlyArguments arguments;

	private final SecurityContexts contexts;

	public Links(Dispatchers dispatchers, FilterChains chains, RuleTable table, RuleAuthorizer authorizer,
			EarlyArguments arguments, SecurityContexts contexts) {
		this.dispatchers = dispatchers;
		this.chains = chains;
		this.table = table;
		this.authorizer = authorizer;
		this.arguments = arguments;
		this.contexts = contexts;
	}

	public boolean canAccess(@Nullable Authentication authentication, String method, String path) {
		Assert.hasText(method, "The method must be given, such as GET");
		Assert.isTrue(path.startsWith("/"), () -> "The path must begin with a slash: " + LogText.of(path));
		HttpServletRequest current = (RequestContextHolder
			.getRequestAttributes() instanceof ServletRequestAttributes attributes) ? attributes.getRequest() : null;
		Supplier<StandInRequest> link = () -> new StandInRequest(this.dispatchers, current,
				method.toUpperCase(Locale.ROOT), path);
		try {
			return !NOT_NORMAL.matcher(path).find() && allows(authentication, link, null, null);
		}
		catch (Exception ex) {
			logger.debug(LogMessage
				.of(() -> LogText.of("Cannot tell who may " + method + " " + path + ", so the answer is no: " + ex)));
			return false;
		}
	}

	/**
	 * A link has no media types. Where the handler depends on them, each must be open.
	 */
	private boolean allows(@Nullable Authentication authentication, Supplier<StandInRequest> link,
			@Nullable MediaType sent, @Nullable MediaType accepted) throws Exception {
		StandInRequest request = link.get();
		Dispatcher dispatcher = this.dispatchers.serving(request);
		HandlerExecutionChain handler;
		try {
			handler = (dispatcher != null) ? dispatcher.lookUp(new LinkHeaders(request, sent, accepted)) : null;
		}
		catch (HttpMediaTypeException ex) {
			boolean aboutBody = ex instanceof HttpMediaTypeNotSupportedException;
			boolean open = (aboutBody ? sent : accepted) == null && !ex.getSupportedMediaTypes().isEmpty();
			for (MediaType type : ex.getSupportedMediaTypes()) {
				open = open && allows(authentication, link, aboutBody ? type : sent, aboutBody ? accepted : type);
			}
			return open;
		}
		HandlerMethod method = (handler != null && AuthorizeRequestInterceptor.isIn(handler.getInterceptors())
				&& handler.getHandler() instanceof HandlerMethod intercepted) ? intercepted : null;
		Guard guard = (method != null) ? this.table.guardAsDeclared(method, request) : Guard.NO_METHOD;
		request.setServedByRule(guard.rule() != null);
		FilterChains.Chain chain = this.chains.matching(request);
		Authentication caller = chain.identify(authentication);
		Authentication subject = (caller != null) ? caller : Callers.ANONYMOUS;
		return this.contexts.askAs(subject, () -> passesUrlRules(chain, caller, request)
				&& (method == null || passesGuard(guard, method, subject, request)));
	}

	private static boolean passesUrlRules(FilterChains.Chain chain, @Nullable Authentication caller,
			HttpServletRequest request) {
		return chain.urlRules()
			.stream()
			.map((rules) -> rules.authorize(() -> Callers.require(caller), request))
			.allMatch((result) -> result == null || result.isGranted());
	}

	private boolean passesGuard(Guard guard, HandlerMethod handler, Authentication caller, HttpServletRequest request) {
		return guard.closed() == null && (guard.rule() == null
				|| this.authorizer.wouldGrant(LinkValues.evaluation(this.arguments, guard, handler, caller, request)));
	}

}
