package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import io.github.authorizerequest.internal.servlet.Dispatchers;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMethodMapping;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Guards the controller methods that a bare {@link HandlerMapping} returns. Only an
 * {@link AbstractHandlerMapping} picks up the interceptor by itself, so any other gets a
 * proxy that adds it, where a proxy can stand in for the bean unnoticed. It is marked as
 * infrastructure so that its early creation does not make Spring create all advisors.
 */
public final class HandWrittenMappings implements BeanPostProcessor, AopInfrastructureBean {

	private final ApplicationContext context;

	public HandWrittenMappings(ApplicationContext context) {
		this.context = context;
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (!(bean instanceof HandlerMapping mapping) || bean instanceof AbstractHandlerMapping || isStock(mapping)) {
			return bean;
		}
		Class<?> type = bean.getClass();
		if (!ClassUtils.isLambdaClass(type) && !Proxy.isProxyClass(type) && !canBeSubclassed(type)) {
			return bean;
		}
		HandlerInterceptor interceptor = Dispatchers.beansInOrder(this.context, MappedInterceptor.class)
			.stream()
			.map(MappedInterceptor::getInterceptor)
			.filter((each) -> AuthorizeRequestInterceptor.isIn(new HandlerInterceptor[] { each }))
			.findFirst()
			.orElse(null);
		if (interceptor == null) {
			return bean;
		}
		ProxyFactory proxy = new ProxyFactory(bean);
		proxy.setProxyTargetClass(true);
		proxy.addAdvice(new AddInterceptor(interceptor));
		return proxy.getProxy(this.context.getClassLoader());
	}

	/**
	 * A subclass cannot pass a final method or a field on to the bean.
	 */
	private static boolean canBeSubclassed(Class<?> type) {
		List<Member> bypassing = new ArrayList<>();
		ReflectionUtils.doWithFields(type, bypassing::add, (Field field) -> !field.isSynthetic());
		ReflectionUtils.doWithMethods(type, bypassing::add,
				ReflectionUtils.USER_DECLARED_METHODS.and((Method method) -> Modifier.isFinal(method.getModifiers())));
		return !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !NativeDetector.inNativeImage()
				&& bypassing.stream()
					.allMatch((member) -> (member.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) != 0);
	}

	/**
	 * Whether the mapping could return a controller method without the interceptor, and
	 * start-up would not know. One that lists its methods is checked against the table.
	 */
	public static boolean maySkipRules(HandlerMapping mapping) {
		if (mapping instanceof AbstractHandlerMethodMapping || isStock(mapping)) {
			return false;
		}
		if (mapping instanceof AbstractHandlerMapping detecting) {
			return !AuthorizeRequestInterceptor.isIn(detecting.getAdaptedInterceptors());
		}
		return !(mapping instanceof Advised proxy && Arrays.stream(proxy.getAdvisors())
			.anyMatch((advisor) -> advisor.getAdvice() instanceof AddInterceptor));
	}

	/**
	 * Spring's own bare mappings only pass a request on to other mappings.
	 */
	private static boolean isStock(HandlerMapping mapping) {
		return AopProxyUtils.ultimateTargetClass(mapping).getName().startsWith("org.springframework.");
	}

	private record AddInterceptor(HandlerInterceptor interceptor) implements MethodInterceptor {

		@Override
		public @Nullable Object invoke(MethodInvocation call) throws Throwable {
			Object result = call.proceed();
			if (call.getMethod().getName().equals("getHandler") && result instanceof HandlerExecutionChain chain
					&& chain.getHandler() instanceof HandlerMethod
					&& !AuthorizeRequestInterceptor.isIn(chain.getInterceptors())) {
				// A copy, since the mapping may hand out one chain again and again.
				HandlerExecutionChain guarded = new HandlerExecutionChain(chain);
				guarded.addInterceptor(0, this.interceptor);
				return guarded;
			}
			return result;
		}

	}

}
