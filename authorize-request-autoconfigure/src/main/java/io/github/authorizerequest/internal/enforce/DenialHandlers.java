package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.servlet.Dispatchers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.support.AopUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.MediaType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;

/**
 * Offers a denial to the exception resolvers of one servlet, but only where they would
 * treat it as a denial: in an {@code @ExceptionHandler} that names
 * {@link AccessDeniedException}, or by the {@code @ResponseStatus} of an exception that a
 * rule threw. A catch-all never gets it.
 */
final class DenialHandlers {

	// Spring Framework 7.0 lacks the setting.
	private static final @Nullable Method RENDERS_UNHANDLED = ClassUtils
		.getMethodIfAvailable(ExceptionHandlerExceptionResolver.class, "isRenderUnhandledExceptionsAsProblemDetails");

	private final List<HandlerExceptionResolver> resolvers;

	private final Map<Class<?>, ExceptionHandlerMethodResolver> controllers = new ConcurrentHashMap<>();

	DenialHandlers(ApplicationContext context) {
		this.resolvers = Dispatchers.beansInOrder(context, HandlerExceptionResolver.class)
			.stream()
			.flatMap((each) -> (each instanceof HandlerExceptionResolverComposite composite)
					? composite.getExceptionResolvers().stream() : Stream.of(each))
			.map(DenialHandlers::withoutFallback)
			.toList();
	}

	/**
	 * A resolver that renders unhandled exceptions answers 500 when an exception handler
	 * fails or rethrows. Its copy without that setting leaves such a denial to the chain.
	 */
	private static HandlerExceptionResolver withoutFallback(HandlerExceptionResolver resolver) {
		if (RENDERS_UNHANDLED == null || resolver.getClass() != ExceptionHandlerExceptionResolver.class
				|| !Boolean.TRUE.equals(ReflectionUtils.invokeMethod(RENDERS_UNHANDLED, resolver))) {
			return resolver;
		}
		ExceptionHandlerExceptionResolver original = (ExceptionHandlerExceptionResolver) resolver;
		ExceptionHandlerExceptionResolver copy = new ExceptionHandlerExceptionResolver();
		copy.setApplicationContext(original.getApplicationContext());
		copy.setContentNegotiationManager(original.getContentNegotiationManager());
		copy.setMessageConverters(original.getMessageConverters());
		copy.setArgumentResolvers(Objects.requireNonNull(original.getArgumentResolvers()).getResolvers());
		copy.setReturnValueHandlers(Objects.requireNonNull(original.getReturnValueHandlers()).getHandlers());
		copy.afterPropertiesSet();
		return copy;
	}

	@Nullable ModelAndView resolve(HttpServletRequest request, HttpServletResponse response, HandlerMethod handler,
			AccessDeniedException denial) {
		for (HandlerExceptionResolver resolver : this.resolvers) {
			HandlerMethod presented = null;
			if (resolver instanceof ExceptionHandlerExceptionResolver annotated) {
				presented = leadingToNamed(annotated, handler, denial, request);
			}
			else if (resolver instanceof ResponseStatusExceptionResolver
					&& AnnotatedElementUtils.hasAnnotation(denial.getClass(), ResponseStatus.class)) {
				presented = handler;
			}
			ModelAndView page = (presented != null) ? resolver.resolveException(request, response, presented, denial)
					: null;
			if (page != null) {
				return page;
			}
		}
		return null;
	}

	/**
	 * Returns the handler to show the resolver so that it picks a method that names the
	 * denial, or null if it has none. This follows the resolver's own search.
	 */
	private @Nullable HandlerMethod leadingToNamed(ExceptionHandlerExceptionResolver resolver, HandlerMethod handler,
			Exception denial, HttpServletRequest request) {
		Class<?> type = handler.getBeanType();
		ExceptionHandlerMappingInfo first = choice(resolver,
				this.controllers.computeIfAbsent(type, ExceptionHandlerMethodResolver::new), denial, request);
		if (takesByName(first, denial)) {
			return handler;
		}
		type = Proxy.isProxyClass(type) ? AopUtils.getTargetClass(handler.getBean()) : type;
		for (Map.Entry<ControllerAdviceBean, ExceptionHandlerMethodResolver> advice : resolver
			.getExceptionHandlerAdviceCache()
			.entrySet()) {
			ExceptionHandlerMappingInfo choice = advice.getKey().isApplicableToBeanType(type)
					? choice(resolver, advice.getValue(), denial, request) : null;
			if (takesByName(choice, denial)) {
				// A resolver looks in the handler's own bean first, so showing the advice
				// as that bean gets it past a catch-all.
				return (first == null) ? handler
						: new HandlerMethod(advice.getKey().resolveBean(), handler.getMethod());
			}
			first = (first != null) ? first : choice;
		}
		return null;
	}

	private static @Nullable ExceptionHandlerMappingInfo choice(ExceptionHandlerExceptionResolver resolver,
			ExceptionHandlerMethodResolver methods, Exception denial, HttpServletRequest request) {
		for (MediaType accepted : methods.hasExceptionMappings() ? accepted(resolver, request) : List.<MediaType>of()) {
			ExceptionHandlerMappingInfo mapping = methods.resolveExceptionMapping(denial, accepted);
			if (mapping != null) {
				return mapping;
			}
		}
		return null;
	}

	private static List<MediaType> accepted(ExceptionHandlerExceptionResolver resolver, HttpServletRequest request) {
		try {
			return resolver.getContentNegotiationManager().resolveMediaTypes(new ServletWebRequest(request));
		}
		catch (HttpMediaTypeNotAcceptableException ex) {
			return List.of(MediaType.ALL);
		}
	}

	/**
	 * Whether an exception handler asks for this denial, and is no mere catch-all.
	 */
	private static boolean takesByName(@Nullable ExceptionHandlerMappingInfo mapping, Exception denial) {
		return mapping != null && mapping.getExceptionTypes()
			.stream()
			.anyMatch((type) -> AccessDeniedException.class.isAssignableFrom(type) && type.isInstance(denial));
	}

}
