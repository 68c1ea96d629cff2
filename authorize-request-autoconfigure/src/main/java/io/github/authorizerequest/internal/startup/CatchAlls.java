package io.github.authorizerequest.internal.startup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.enforce.DenialHandlers;
import io.github.authorizerequest.internal.handlers.Handler;
import io.github.authorizerequest.internal.handlers.RuleAnnotations;

import org.springframework.context.ApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/**
 * Finds the exception handlers that answer the denials of method security, and would not
 * get those of a rule.
 */
final class CatchAlls {

	private final Map<ApplicationContext, List<ControllerAdviceBean>> advice = new HashMap<>();

	private final Map<Class<?>, ExceptionHandlerMethodResolver> exceptionHandlers = new HashMap<>();

	/**
	 * Names the exception handlers that get a handler's denials only as catch-alls,
	 * unless another takes them by name.
	 */
	List<String> of(Handler handler) {
		List<Class<?>> types = new ArrayList<>(List.of(handler.controller()));
		for (ControllerAdviceBean bean : this.advice.computeIfAbsent(handler.context(),
				ControllerAdviceBean::findAnnotatedBeans)) {
			if (bean.getBeanType() != null && bean.isApplicableToBeanType(handler.controller())) {
				types.add(bean.getBeanType());
			}
		}
		AccessDeniedException denial = new AuthorizationDeniedException("Access Denied");
		List<String> catchAlls = new ArrayList<>();
		for (Class<?> type : types) {
			ExceptionHandlerMappingInfo mapping = this.exceptionHandlers
				.computeIfAbsent(type, ExceptionHandlerMethodResolver::new)
				.resolveExceptionMapping(denial, MediaType.ALL);
			if (mapping != null) {
				if (DenialHandlers.takesByName(mapping, denial)) {
					return List.of();
				}
				catchAlls.add(RuleAnnotations.name(type, mapping.getHandlerMethod()));
			}
		}
		return catchAlls;
	}

}
