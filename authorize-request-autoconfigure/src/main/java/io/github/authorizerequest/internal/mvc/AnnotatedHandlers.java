package io.github.authorizerequest.internal.mvc;

import io.github.authorizerequest.internal.expression.LogText;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.log.LogMessage;
import org.springframework.security.web.util.matcher.RequestMatcher;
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
		ImaginedRequest imagined = WebUtils.getNativeRequest(request, ImaginedRequest.class);
		if (imagined != null) {
			return imagined.isServedByRule();
		}
		try {
			boolean matches = isServedByRule(request);
			if (matches) {
				RulePromise.make(request);
			}
			return matches;
		}
		catch (Exception ex) {
			logger
				.trace(LogMessage.of(() -> "No handler is certain, so the request does not match: " + LogText.of(ex)));
			return false;
		}
	}

	private boolean isServedByRule(HttpServletRequest request) throws Exception {
		Dispatcher dispatcher = this.dispatchers.serving(request);
		HttpServletRequest scratch = new ScratchRequest(request);
		HandlerExecutionChain chain = (dispatcher != null) ? dispatcher.lookUp(scratch) : null;
		return chain != null && chain.getHandler() instanceof HandlerMethod handler
				&& AuthorizeRequestInterceptor.isIn(chain.getInterceptors())
				&& this.table.guard(handler, scratch).rule() != null;
	}

	@Override
	public String toString() {
		return "annotatedHandlers()";
	}

}
