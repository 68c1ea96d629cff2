package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.servlet.AttributeShield;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.firewall.FirewalledRequest;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.ModelAndViewDefiningException;
import org.springframework.web.servlet.view.DefaultRequestToViewNameTranslator;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.WebUtils;

/**
 * Answers a denied request as a URL rule's denial is answered. It does so on the spot: an
 * exception on its way to the filter chain could meet a catch-all, in the servlet or in a
 * filter, and become a 500 or a 200.
 */
final class Denials {

	private final ApplicationContext root;

	private final FilterChains chains;

	private final Map<ApplicationContext, List<DenialHandlers>> handlers = new ConcurrentReferenceHashMap<>();

	Denials(ApplicationContext root, FilterChains chains) {
		this.root = root;
		this.chains = chains;
	}

	/**
	 * Answers, and returns the exception that ends the dispatch.
	 */
	Exception answer(HttpServletRequest request, HttpServletResponse response, Object handler,
			@Nullable Authentication caller, AuthorizationResult result, @Nullable AccessDeniedException thrown)
			throws ServletException, IOException {
		AccessDeniedException denied = (thrown != null) ? thrown : new Denied(result);
		// What the handler would have produced does not bind the answer.
		request.removeAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE);
		if (Callers.TRUST.isFullyAuthenticated(caller) && !Evaluation.lacksFactor(result)) {
			for (DenialHandlers each : this.handlers.computeIfAbsent(Dispatchers.context(request, this.root),
					DenialHandlers::of)) {
				ModelAndView page = each.resolveException(request, response, handler, denied);
				if (page != null) {
					if (!page.isEmpty() && !page.hasView()) {
						page.setViewName(new DefaultRequestToViewNameTranslator().getViewName(request));
					}
					return new Answered(page);
				}
			}
		}
		ExceptionTranslationFilter translation = translation(request);
		if (translation == null || response.isCommitted()) {
			response.setStatus(HttpServletResponse.SC_FORBIDDEN);
		}
		else {
			translation.doFilter(request, response, (ignoredRequest, ignoredResponse) -> {
				throw (caller != null) ? denied : new AuthenticationCredentialsNotFoundException(
						"An Authentication object was not found in the SecurityContext");
			});
		}
		return new Answered(new ModelAndView());
	}

	/**
	 * Finds the filter of the chain that the request is passing, by matching the chains
	 * against the request as they saw it.
	 */
	private @Nullable ExceptionTranslationFilter translation(HttpServletRequest request) {
		HttpServletRequest seen = WebUtils.getNativeRequest(request, FirewalledRequest.class);
		ExceptionTranslationFilter found = (seen != null) ? translationFor(seen) : null;
		if (found == null && seen != null && request.getDispatcherType() != DispatcherType.REQUEST) {
			// A forward may lead out of each chain, while that of the first path is
			// running.
			while (seen instanceof HttpServletRequestWrapper wrapper) {
				seen = (HttpServletRequest) wrapper.getRequest();
			}
			return translationFor(seen);
		}
		return found;
	}

	private @Nullable ExceptionTranslationFilter translationFor(HttpServletRequest request) {
		HttpServletRequest scratch = new AttributeShield(request);
		// The servlet has put its own path there, which a later filter may have changed.
		ServletRequestPathUtils.clearParsedRequestPath(scratch);
		ExceptionTranslationFilter innermost = null;
		for (Filter filter : this.chains.matching(scratch).filters()) {
			innermost = (filter instanceof ExceptionTranslationFilter translation) ? translation : innermost;
		}
		return innermost;
	}

	/**
	 * An ordinary denial, whose stack trace would tell nobody anything.
	 */
	static final class Denied extends AuthorizationDeniedException {

		private static final long serialVersionUID = 1L;

		Denied(AuthorizationResult result) {
			super("Access Denied", result);
		}

		@Override
		public Throwable fillInStackTrace() {
			return this;
		}

	}

	/**
	 * The one type that {@link DispatcherServlet} does not offer to exception resolvers.
	 * It shows the page, if there is one, and calls no interceptor's {@code postHandle}.
	 */
	private static final class Answered extends ModelAndViewDefiningException {

		private static final long serialVersionUID = 1L;

		Answered(ModelAndView page) {
			super(page);
			if (page.isEmpty()) {
				page.clear();
			}
		}

		@Override
		public Throwable fillInStackTrace() {
			return this;
		}

	}

}
