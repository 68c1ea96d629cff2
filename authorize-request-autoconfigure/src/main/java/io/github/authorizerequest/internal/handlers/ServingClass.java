package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.aop.SpringProxy;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.target.AbstractBeanFactoryBasedTargetSource;
import org.springframework.aop.target.EmptyTargetSource;
import org.springframework.aop.target.HotSwappableTargetSource;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.DecoratingProxy;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * The class of the object that a call on a bean reaches, behind any proxies. Asking the
 * proxy is not enough: a scoped one names only the type that its bean is declared as.
 *
 * @param type the class, or the best that is known of it
 * @param known when the class can be told
 */
record ServingClass(Class<?> type, Known known) {

	/**
	 * Tells what is known of a handler's bean without creating it.
	 */
	static ServingClass of(ConfigurableApplicationContext context, HandlerMethod handler) {
		if (!(handler.getBean() instanceof String name)) {
			return of(handler.getBean());
		}
		ServingClass serving = context.containsBean(name) ? of(context.getBeanFactory(), name) : null;
		return (serving != null) ? serving : new ServingClass(handler.getBeanType(), Known.BY_REQUEST);
	}

	/**
	 * Tells what is known of a bean without creating it, if even its type is.
	 */
	static @Nullable ServingClass of(ConfigurableListableBeanFactory beans, String name) {
		Object bean = BeanTypes.existing(beans, name);
		ServingClass seen = (bean != null) ? of(bean) : null;
		if (seen != null && seen.known != Known.NEVER) {
			return seen;
		}
		Class<?> type = (seen != null) ? seen.type : BeanTypes.declared(beans, name);
		Class<?> constructed = BeanTypes.constructed(beans, name);
		if (constructed != null) {
			return certain(constructed);
		}
		if (seen != null || type == null) {
			return seen;
		}
		return hasNoSubclass(type) ? certain(type) : new ServingClass(ClassUtils.getUserClass(type), Known.BY_REQUEST);
	}

	/**
	 * Tells what is known of an object without creating a target.
	 */
	static ServingClass of(Object bean) {
		return behind(bean, false);
	}

	/**
	 * Tells what a call would reach if this thread made it now. That may create the
	 * target, as the call would.
	 */
	static ServingClass now(Object bean) {
		return behind(bean, true);
	}

	/**
	 * If an opaque proxy hides the class, takes it from the bean's definition where that
	 * is certain.
	 */
	ServingClass orAsDefined(ConfigurableApplicationContext context, HandlerMethod registered) {
		ServingClass defined = (this.known == Known.NEVER) ? of(context, registered) : this;
		return (defined.known == Known.ALWAYS) ? defined : this;
	}

	private static ServingClass behind(Object bean, boolean now) {
		if (!(bean instanceof SpringProxy)) {
			return certain(bean.getClass());
		}
		if (!(bean instanceof Advised proxy)) {
			return hidden((bean instanceof DecoratingProxy opaque) ? opaque.getDecoratedClass() : bean.getClass());
		}
		TargetSource source = proxy.getTargetSource();
		if (source instanceof SingletonTargetSource fixed) {
			return behind(fixed.getTarget(), now);
		}
		if (source instanceof HotSwappableTargetSource swappable) {
			ServingClass current = behind(swappable.getTarget(), now);
			return (current.known == Known.ALWAYS) ? new ServingClass(current.type, Known.BY_REQUEST) : current;
		}
		ServingClass defined = (source instanceof AbstractBeanFactoryBasedTargetSource named
				&& named.getBeanFactory() instanceof ConfigurableListableBeanFactory beans)
						? of(beans, named.getTargetBeanName()) : null;
		if (defined != null && defined.known != Known.BY_REQUEST) {
			return defined;
		}
		Class<?> declared = (defined != null) ? defined.type
				: ClassUtils.getUserClass(Objects.requireNonNullElse(source.getTargetClass(), bean.getClass()));
		if (source instanceof EmptyTargetSource) {
			return certain(declared);
		}

		return now ? ask(source, declared) : new ServingClass(declared, Known.BY_REQUEST);
	}

	/**
	 * A source that makes or lends a target for each call, as a prototype or a pool does,
	 * shows one that the call will not get. It is taken to be of the same class.
	 */
	private static ServingClass ask(TargetSource source, Class<?> declared) {
		try {
			Object target = source.getTarget();
			ServingClass found = (target != null) ? now(target) : certain(declared);
			if (target != null) {
				source.releaseTarget(target);
			}
			return (found.known == Known.NEVER) ? found : new ServingClass(found.type, Known.BY_REQUEST);
		}
		catch (Exception ex) {
			throw new IllegalStateException("The object behind the proxy of " + declared.getName()
					+ " is not available before the call, so its rule is unknown", ex);
		}
	}

	private static ServingClass certain(Class<?> type) {
		return new ServingClass(ClassUtils.getUserClass(type), Known.ALWAYS);
	}

	private static ServingClass hidden(Class<?> declared) {
		return new ServingClass(ClassUtils.getUserClass(declared),
				hasNoSubclass(declared) ? Known.BY_REQUEST : Known.NEVER);
	}

	// A proxy's class may be final, and yet stand for any target.
	private static boolean hasNoSubclass(Class<?> type) {
		return Modifier.isFinal(type.getModifiers()) && !Proxy.isProxyClass(type)
				&& !SpringProxy.class.isAssignableFrom(type);
	}

	enum Known {

		/** Each call reaches this class. */
		ALWAYS,

		/** The class may differ between requests, and each can tell before its call. */
		BY_REQUEST,

		/** An opaque proxy hides it. */
		NEVER

	}

}
