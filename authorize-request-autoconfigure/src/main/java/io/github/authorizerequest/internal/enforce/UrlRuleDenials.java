package io.github.authorizerequest.internal.enforce;

import java.io.IOException;
import java.util.Objects;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.RuleFailures;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.web.method.HandlerMethod;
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
final class UrlRuleDenials implements Denials {

	private final FilterChains chains;

	private final SecurityContexts contexts;

	private final PerContext<DenialHandlers> handlers;

	UrlRuleDenials(ApplicationContext root, FilterChains chains, SecurityContexts contexts) {
		this.chains = chains;
		this.contexts = contexts;
		this.handlers = new PerContext<>(root, DenialHandlers::new);
	}

	@Override
	public Exception answer(Denial denial, HttpServletRequest request, HttpServletResponse response) {
		Authentication caller = denial.caller();
		Throwable thrown = null;
		if (denial.evaluation() != null) {
			RuleFailures.report(denial.evaluation(), denial.name());
			thrown = denial.evaluation().thrownCause();
		}
		// Any other exception stays here: it could reveal the rule, or be answered with
		// 200.
		RuntimeException refusal = (thrown instanceof AccessDeniedException
				|| thrown instanceof AuthenticationException) ? (RuntimeException) thrown
						: Denial.exception(denial.result());
		String charset = response.getCharacterEncoding();
		reset(request, response);
		boolean loggedIn = Callers.TRUST.isFullyAuthenticated(caller) && !Evaluation.lacksFactor(denial.result());
		ModelAndView page = (loggedIn && refusal instanceof AccessDeniedException denied
				&& denial.handler() instanceof HandlerMethod method)
						? this.handlers.of(request).resolve(request, response, method, denied) : null;
		if (page == null) {
			// The chain's handlers count on a charset that Boot has forced on each
			// response.
			if (!Objects.equals(charset, response.getCharacterEncoding())) {
				response.setCharacterEncoding(charset);
			}
			page = askChain(request, response, caller,
					(caller != null || refusal instanceof AuthenticationException) ? refusal : Callers.missing());
		}
		else if (!page.isEmpty() && !page.hasView()) {
			page.setViewName(new DefaultRequestToViewNameTranslator().getViewName(request));
		}
		return new Answered(page);
	}

	/**
	 * Drops what was prepared for the handler's answer, as MVC does before an exception
	 * handler.
	 */
	private static void reset(HttpServletRequest request, HttpServletResponse response) {
		request.removeAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE);
		// The buffer of an include holds the including page.
		if (!response.isCommitted() && request.getDispatcherType() != DispatcherType.INCLUDE) {
			response.setHeader(HttpHeaders.CONTENT_TYPE, null);
			response.setHeader(HttpHeaders.CONTENT_DISPOSITION, null);
			response.resetBuffer();
		}
		// An interceptor may have set Cache-Control, and a denial must not be cached.
		if (response.containsHeader(HttpHeaders.CACHE_CONTROL)) {
			response.setHeader(HttpHeaders.CACHE_CONTROL, "no-cache, no-store, max-age=0, must-revalidate");
		}
	}

	private ModelAndView askChain(HttpServletRequest request, HttpServletResponse response,
			@Nullable Authentication caller, RuntimeException denial) {
		ExceptionTranslationFilter translation = this.chains.runningTranslation(request);
		if (translation == null || response.isCommitted()) {
			response.setStatus(HttpServletResponse.SC_FORBIDDEN);
			return new ModelAndView();
		}
		boolean asksForLogin = denial instanceof AuthenticationException;
		// The chain must see its own path, which a later filter may have changed.
		Object path = request.getAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE);
		request.removeAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE);
		try {
			translation.doFilter(FilterChains.asSeen(request), response, (ignoredRequest, ignoredResponse) -> {
				throw denial;
			});
			if (Callers.TRUST.isRememberMe(caller) || (asksForLogin && caller != null)) {
				commitIfThatSavesTheContext(response);
			}
			return new ModelAndView();
		}
		catch (ServletException | IOException | RuntimeException ex) {
			// Thrown from a view, it reaches the filters without meeting an exception
			// resolver.
			return new ModelAndView((model, ignoredRequest, ignoredResponse) -> {
				throw ex;
			});
		}
		finally {
			request.setAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE, path);
			// The entry point has cleared a caller whom later filters may still read.
			if (asksForLogin || !Callers.TRUST.isFullyAuthenticated(caller)) {
				this.contexts.restore(caller);
			}
		}
	}

	/**
	 * A chain with {@code requireExplicitSave(false)} drops a caller who must log in
	 * again from the session when its response is committed. That must happen before the
	 * caller is put back.
	 */
	private static void commitIfThatSavesTheContext(ServletResponse response) throws IOException {
		if (response.getClass().getSimpleName().equals("SaveToSessionResponseWrapper")) {
			response.flushBuffer();
		}
		else if (response instanceof ServletResponseWrapper wrapper) {
			commitIfThatSavesTheContext(wrapper.getResponse());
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
