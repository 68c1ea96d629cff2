package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.MethodParameter;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.support.DefaultDataBinderFactory;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.HandlerMethodArgumentResolverComposite;
import org.springframework.web.method.support.InvocableHandlerMethod;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * One handler parameter, as one {@link RequestMappingHandlerAdapter} fills it. The
 * adapter keeps its binder factory private, so that is put together again here from the
 * same parts.
 */
final class EarlyArgument {

	// The method is protected, and an application's adapter may override it.
	private static final Method CREATE_BINDER_FACTORY = HandlerAdapters
		.protectedMethod(RequestMappingHandlerAdapter.class, "createDataBinderFactory", List.class);

	private final MethodParameter parameter;

	private final RequestMappingHandlerAdapter adapter;

	private final HandlerMethodArgumentResolver resolver;

	private final List<InitBinderMethod> initBinders = new ArrayList<>();

	private final HandlerMethodArgumentResolverComposite initBinderResolvers = new HandlerMethodArgumentResolverComposite();

	EarlyArgument(ApplicationContext context, HandlerMethod handler, MethodParameter parameter) {
		this.parameter = parameter;
		// If an adapter of another type comes first, we assume that it passes the call
		// on.
		this.adapter = Dispatchers.beansInOrder(context, RequestMappingHandlerAdapter.class)
			.stream()
			.filter((each) -> each.supports(handler))
			.findFirst()
			.orElseThrow(() -> new IllegalStateException(
					"A rule's variables need a RequestMappingHandlerAdapter bean to call the handler"));
		this.resolver = AuthorizeRequestArgumentResolver.firstFor(parameter,
				AuthorizeRequestArgumentResolver.resolvers(this.adapter).stream());
		this.initBinderResolvers.addResolvers(this.adapter.getInitBinderArgumentResolvers());
		for (ControllerAdviceBean advice : ControllerAdviceBean
			.findAnnotatedBeans(Objects.requireNonNull(this.adapter.getApplicationContext()))) {
			if (advice.isApplicableToBeanType(handler.getBeanType())) {
				addInitBinders(Objects.requireNonNull(advice.getBeanType()), advice);
			}
		}
		addInitBinders(handler.getBeanType(), null);
	}

	private void addInitBinders(Class<?> type, @Nullable ControllerAdviceBean advice) {
		MethodIntrospector.selectMethods(type, RequestMappingHandlerAdapter.INIT_BINDER_METHODS)
			.forEach((method) -> this.initBinders.add(new InitBinderMethod(advice, method)));
	}

	@Nullable Object resolve(HandlerMethod handler, ServletWebRequest request) throws Exception {
		return AuthorizeRequestArgumentResolver.passingOn(this.parameter, () -> this.resolver
			.resolveArgument(this.parameter, new ModelAndViewContainer(), request, binderFactory(handler)));
	}

	private WebDataBinderFactory binderFactory(HandlerMethod handler) {
		List<InvocableHandlerMethod> methods = new ArrayList<>();
		for (InitBinderMethod each : this.initBinders) {
			InvocableHandlerMethod method = new InvocableHandlerMethod(
					(each.advice != null) ? each.advice.resolveBean() : handler.getBean(), each.method);
			method.setHandlerMethodArgumentResolvers(this.initBinderResolvers);
			method.setDataBinderFactory(new DefaultDataBinderFactory(this.adapter.getWebBindingInitializer()));
			methods.add(method);
		}
		return (WebDataBinderFactory) Objects
			.requireNonNull(ReflectionUtils.invokeMethod(CREATE_BINDER_FACTORY, this.adapter, methods));
	}

	private record InitBinderMethod(@Nullable ControllerAdviceBean advice, Method method) {
	}

}
