package io.github.authorizerequest.internal.url;

import java.util.Collections;
import java.util.Locale;

import io.github.authorizerequest.internal.enforce.AuthorizeRequestInterceptor;
import io.github.authorizerequest.internal.enforce.RulePromise;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.servlet.AttributeShield;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.log.LogMessage;
import org.springframework.http.HttpHeaders;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.util.WebUtils;

/**
 * Matches the requests that a handler with a rule will serve. A match is a promise to the
 * filter chain, and the interceptor denies a request on which it is broken.
 */
public final class AnnotatedHandlers implements RequestMatcher {

	private static final Log logger = LogFactory.getLog(AnnotatedHandlers.class);

	private final Dispatchers dispatchers;

	private final RuleTable table;

	public AnnotatedHandlers(Dispatchers dispatchers, RuleTable table) {
		this.dispatchers = dispatchers;
		this.table = table;
	}

	@Override
	public boolean matches(HttpServletRequest request) {
		StandInRequest standIn = WebUtils.getNativeRequest(request, StandInRequest.class);
		if (standIn != null) {
			return standIn.isServedByRule();
		}
		try {
			if (!isServedByRule(request)) {
				return false;
			}
			boolean matches = !opensWebSocket(request);
			RulePromise.make(request, matches);
			return matches;
		}
		catch (Exception ex) {
			logger
				.trace(LogMessage.of(() -> "No handler is certain, so the request does not match: " + LogText.of(ex)));
			return false;
		}
	}

	/**
	 * The server's own filter answers a handshake, after the chain and before any
	 * servlet. Over HTTP/2 a handshake is a CONNECT.
	 */
	private static boolean opensWebSocket(HttpServletRequest request) {
		return "CONNECT".equals(request.getMethod()) || Collections.list(request.getHeaders(HttpHeaders.UPGRADE))
			.stream()
			.anyMatch((protocols) -> protocols.toLowerCase(Locale.ROOT).contains("websocket"));
	}

	private boolean isServedByRule(HttpServletRequest request) throws Exception {
		Dispatcher dispatcher = this.dispatchers.serving(request);
		HttpServletRequest scratch = new AttributeShield(request);
		if (RequestContextHolder.getRequestAttributes() != null) {
			return isServedByRule(dispatcher, scratch);
		}
		// Without Boot's RequestContextFilter, only the servlet opens the scopes in which
		// a mapping finds a controller.
		ServletRequestAttributes scope = new ServletRequestAttributes(scratch);
		RequestContextHolder.setRequestAttributes(scope);
		try {
			return isServedByRule(dispatcher, scratch);
		}
		finally {
			RequestContextHolder.resetRequestAttributes();
			scope.requestCompleted();
		}
	}

	private boolean isServedByRule(@Nullable Dispatcher dispatcher, HttpServletRequest scratch) throws Exception {
		HandlerExecutionChain chain = (dispatcher != null) ? dispatcher.lookUp(scratch) : null;
		return chain != null && chain.getHandler() instanceof HandlerMethod handler
				&& AuthorizeRequestInterceptor.isIn(chain.getInterceptors())
				&& this.table.guardAsDeclared(handler, scratch).rule() != null;
	}

	@Override
	public String toString() {
		return "annotatedHandlers()";
	}

}
