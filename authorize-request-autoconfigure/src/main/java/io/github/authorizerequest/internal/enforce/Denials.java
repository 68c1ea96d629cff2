package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.ModelAndViewDefiningException;
import org.springframework.web.servlet.view.DefaultRequestToViewNameTranslator;
import org.springframework.web.util.ServletRequestPathUtils;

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
			@Nullable Authentication caller, AuthorizationResult result, @Nullable AccessDeniedException thrown) {
		AccessDeniedException denied = (thrown != null) ? thrown : new Denied(result);
		// What the handler would have produced does not bind the answer.
		request.removeAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE);
		// Nor does an interceptor's leave to cache it.
		if (response.containsHeader(HttpHeaders.CACHE_CONTROL)) {
			response.setHeader(HttpHeaders.CACHE_CONTROL, "no-cache, no-store, max-age=0, must-revalidate");
		}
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
		return new Answered(askChain(request, response, (caller != null) ? denied : Callers.missing()));
	}

	private ModelAndView askChain(HttpServletRequest request, HttpServletResponse response, RuntimeException denial) {
		ExceptionTranslationFilter translation = this.chains.runningTranslation(request);
		if (translation == null || response.isCommitted()) {
			response.setStatus(HttpServletResponse.SC_FORBIDDEN);
			return new ModelAndView();
		}
		// The servlet has put its own path there, which a later filter may have changed.
		Object path = request.getAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE);
		request.removeAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE);
		try {
			translation.doFilter(FilterChains.asSeen(request), response, (ignoredRequest, ignoredResponse) -> {
				throw denial;
			});
			return new ModelAndView();
		}
		catch (ServletException | IOException | RuntimeException ex) {
			// What a view throws passes the exception resolvers by.
			return new ModelAndView((model, ignoredRequest, ignoredResponse) -> {
				throw ex;
			});
		}
		finally {
			request.setAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE, path);
		}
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
