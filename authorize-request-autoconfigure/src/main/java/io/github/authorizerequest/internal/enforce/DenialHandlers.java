package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Calls the application's {@code @ExceptionHandler} methods that name
 * {@link AccessDeniedException}, and passes over the catch-alls.
 */
public final class DenialHandlers extends ExceptionHandlerExceptionResolver {

	private final ExceptionHandlerExceptionResolver original;

	private final Map<Class<?>, ExceptionHandlerMethodResolver> controllers = new ConcurrentHashMap<>();

	private DenialHandlers(ExceptionHandlerExceptionResolver original) {
		this.original = original;
		setArgumentResolvers(Objects.requireNonNull(original.getArgumentResolvers()).getResolvers());
		setReturnValueHandlers(Objects.requireNonNull(original.getReturnValueHandlers()).getHandlers());
	}

	static List<DenialHandlers> of(ApplicationContext context) {
		return Dispatchers.beansInOrder(context, HandlerExceptionResolver.class)
			.stream()
			.flatMap((each) -> (each instanceof HandlerExceptionResolverComposite composite)
					? composite.getExceptionResolvers().stream() : Stream.of(each))
			.filter(ExceptionHandlerExceptionResolver.class::isInstance)
			.map((each) -> new DenialHandlers((ExceptionHandlerExceptionResolver) each))
			.toList();
	}

	@Override
	protected @Nullable ServletInvocableHandlerMethod getExceptionHandlerMethod(@Nullable HandlerMethod handler,
			Exception denial, ServletWebRequest request) {
		if (handler == null) {
			return null;
		}
		Method own = find(this.controllers.computeIfAbsent(handler.getBeanType(), ExceptionHandlerMethodResolver::new),
				denial, request);
		if (own != null) {
			return new ServletInvocableHandlerMethod(handler.getBean(), own, this.original.getApplicationContext());
		}
		for (Map.Entry<ControllerAdviceBean, ExceptionHandlerMethodResolver> advice : this.original
			.getExceptionHandlerAdviceCache()
			.entrySet()) {
			Method method = advice.getKey().isApplicableToBeanType(BeanTypes.behind(handler.getBean()))
					? find(advice.getValue(), denial, request) : null;
			if (method != null) {
				return new ServletInvocableHandlerMethod(advice.getKey().resolveBean(), method,
						this.original.getApplicationContext());
			}
		}
		return null;
	}

	private @Nullable Method find(ExceptionHandlerMethodResolver methods, Exception denial, ServletWebRequest request) {
		for (MediaType accepted : methods.hasExceptionMappings() ? accepted(request) : List.<MediaType>of()) {
			ExceptionHandlerMappingInfo mapping = methods.resolveExceptionMapping(denial, accepted);
			if (mapping != null && takesByName(mapping, denial)) {
				Set<MediaType> produces = mapping.getProducibleTypes();
				request.getRequest()
					.setAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE,
							produces.isEmpty() ? null : produces);
				return mapping.getHandlerMethod();
			}
		}
		return null;
	}

	/**
	 * Whether an exception handler asks for this denial, and is no mere catch-all.
	 */
	public static boolean takesByName(ExceptionHandlerMappingInfo mapping, Exception denial) {
		return mapping.getExceptionTypes()
			.stream()
			.anyMatch((type) -> AccessDeniedException.class.isAssignableFrom(type) && type.isInstance(denial));
	}

	private List<MediaType> accepted(ServletWebRequest request) {
		try {
			return this.original.getContentNegotiationManager().resolveMediaTypes(request);
		}
		catch (HttpMediaTypeNotAcceptableException ex) {
			return List.of(MediaType.ALL);
		}
	}

}
