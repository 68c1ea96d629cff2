package io.github.authorizerequest.internal.mvc;

import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.expression.Callers;
import io.github.authorizerequest.internal.expression.Evaluation;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.ModelAndViewDefiningException;
import org.springframework.web.servlet.view.DefaultRequestToViewNameTranslator;

/**
 * Answers a denied request as a URL rule's denial is answered.
 */
final class Denials {

	private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

	private final ApplicationContext root;

	private final Map<ApplicationContext, List<DenialHandlers>> handlers = new ConcurrentReferenceHashMap<>();

	Denials(ApplicationContext root) {
		this.root = root;
	}

	/**
	 * Returns if the response is complete, and otherwise throws what will complete it.
	 */
	void answer(HttpServletRequest request, HttpServletResponse response, Object handler,
			@Nullable Authentication caller, AuthorizationResult result) throws ServletException {
		AuthorizationDeniedException denied = new AuthorizationDeniedException("Access Denied", result);
		if (Callers.TRUST.isFullyAuthenticated(caller) && !Evaluation.lacksFactor(result)) {
			for (DenialHandlers each : this.handlers.computeIfAbsent(Dispatchers.context(request, this.root),
					DenialHandlers::of)) {
				ModelAndView page = each.resolveException(request, response, handler, denied);
				if (page != null) {
					if (page.isEmpty()) {
						return;
					}
					if (!page.hasView()) {
						page.setViewName(new DefaultRequestToViewNameTranslator().getViewName(request));
					}
					throw new ModelAndViewDefiningException(page);
				}
			}
		}
		// The filter leaves no trace on a request, and without it an exception means 500.
		if (STACK.walk((frames) -> frames
			.noneMatch((frame) -> frame.getDeclaringClass() == ExceptionTranslationFilter.class))) {
			response.setStatus(HttpServletResponse.SC_FORBIDDEN);
			return;
		}
		throw new ToFilterChain((caller != null) ? denied : new AuthenticationCredentialsNotFoundException(
				"An Authentication object was not found in the SecurityContext"));
	}

	/**
	 * Takes a denial past the exception resolvers, where a catch-all would make it a 500
	 * or a 200. This is the one type that {@link DispatcherServlet} does not offer to
	 * them: it asks for the view, and what that call throws leaves the servlet.
	 */
	private static final class ToFilterChain extends ModelAndViewDefiningException {

		private static final long serialVersionUID = 1L;

		private final RuntimeException denial;

		ToFilterChain(RuntimeException denial) {
			super(new ModelAndView());
			this.denial = denial;
		}

		@Override
		public ModelAndView getModelAndView() {
			throw this.denial;
		}

		@Override
		public Throwable fillInStackTrace() {
			return this;
		}

	}

}
