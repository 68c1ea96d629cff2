package io.github.authorizerequest.internal.forecast;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.log.LogMessage;
import org.springframework.security.core.Authentication;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Puts a caller in the security context for a while. It also hides the thread's own
 * request, since an answer that rests on one request does not hold for all.
 *
 * @param contexts the application's security contexts
 */
public record CallerTrial(SecurityContexts contexts) {

	private static final Log logger = LogFactory.getLog(CallerTrial.class);

	/**
	 * Returns the result, or null if the work failed or asked about the request.
	 */
	// The context stays empty for a caller whom no filter identifies.
	@SuppressWarnings("NullAway")

	public <T> @Nullable T run(@Nullable Authentication caller, Function<UnknownRequest, @Nullable T> work) {
		UnknownRequest request = new UnknownRequest();
		AtomicReference<T> result = new AtomicReference<>();
		RequestAttributes before = RequestContextHolder.getRequestAttributes();
		RequestContextHolder
			.setRequestAttributes(new ServletRequestAttributes(request.standIn(HttpServletRequest.class)));
		try {
			return this.contexts.askAs(caller, () -> {
				result.set(work.apply(request));
				return !request.wasAsked();
			}) ? result.get() : null;
		}
		catch (RuntimeException ex) {
			logger.debug(LogMessage.of(() -> "A cell of the access map depends on the request: " + LogText.of(ex)));
			return null;
		}
		finally {
			RequestContextHolder.setRequestAttributes(before);
		}
	}

}
