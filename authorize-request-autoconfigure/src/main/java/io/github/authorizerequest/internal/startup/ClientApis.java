package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.RuleAnnotations;

import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;

/**
 * The HTTP interfaces that an application calls. It shares them with a server, whose
 * rules they carry, so those are no mistake on a client, its fallback or its decorator.
 */
final class ClientApis {

	private static final List<String> MAPPINGS = List.of("org.springframework.web.service.annotation.HttpExchange",
			"org.springframework.web.bind.annotation.RequestMapping");

	/** Excuses no rule. */
	static final ClientApis NONE = new ClientApis(List.of());

	private final Collection<Class<?>> beans;

	ClientApis(Collection<Class<?>> beans) {
		this.beans = beans;
	}

	ClientApis with(Class<?> bean) {
		return new ClientApis(Stream.concat(this.beans.stream(), Stream.of(bean)).toList());
	}

	/**
	 * Whether the rules that a bean inherits from a type are some server's.
	 */
	boolean excuses(Class<?> bean, Class<?> type) {
		return type.isInterface() && (isGenerated(bean) || !isController(bean))
				&& RuleAnnotations.hierarchy(bean)
					.stream()
					.filter((api) -> type.isAssignableFrom(api) && isHttpInterface(api))
					.anyMatch(this::isCalled);
	}

	private boolean isCalled(Class<?> api) {
		return this.beans.stream()
			.filter(api::isAssignableFrom)
			.anyMatch((bean) -> isGenerated(bean) || (!isController(bean) && holdsDelegate(bean, api)));
	}

	private static boolean holdsDelegate(Class<?> bean, Class<?> api) {
		for (Class<?> type : RuleAnnotations.hierarchy(bean)) {
			for (Field field : type.getDeclaredFields()) {
				if (!Modifier.isStatic(field.getModifiers()) && holds(ResolvableType.forField(field, bean), api)) {
					return true;
				}
			}
		}
		return false;
	}

	private static boolean holds(ResolvableType field, Class<?> api) {
		return api.isAssignableFrom(field.toClass())
				|| Arrays.stream(field.resolveGenerics(Object.class)).anyMatch(api::isAssignableFrom);
	}

	/**
	 * Returns the type that a Mockito mock stands for, whose annotations it has copied,
	 * or any other class itself.
	 */
	static Class<?> unmocked(Class<?> bean) {
		if (!bean.getName().contains("$MockitoMock$")) {
			return bean;
		}
		Class<?> parent = bean.getSuperclass();
		return (parent != null && parent != Object.class) ? parent : bean.getInterfaces()[0];
	}

	private static boolean isGenerated(Class<?> bean) {
		return bean.isInterface() || Proxy.isProxyClass(bean);
	}

	static boolean isController(Class<?> bean) {
		return AnnotatedElementUtils.hasAnnotation(bean, Controller.class);
	}

	private static boolean isHttpInterface(Class<?> type) {
		return type.isInterface() && Arrays.stream(type.getMethods())
			.anyMatch((method) -> MAPPINGS.stream().anyMatch(MergedAnnotations.from(method)::isPresent));
	}

}
