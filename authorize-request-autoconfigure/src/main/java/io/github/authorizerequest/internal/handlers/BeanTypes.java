package io.github.authorizerequest.internal.handlers;

import java.util.Set;

import org.jspecify.annotations.Nullable;

import org.springframework.aop.scope.ScopedProxyFactoryBean;
import org.springframework.beans.factory.CannotLoadBeanClassException;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/**
 * Finds the class behind a bean without creating the bean.
 */
public final class BeanTypes {

	private static final String SPRING = "org.springframework.";

	// Not all of org.springframework, under which Spring's samples and their forks live.
	private static final Set<String> SPRINGS = Set.of("aop", "beans", "boot", "cache", "context", "core", "dao", "data",
			"format", "graphql", "hateoas", "http", "jdbc", "messaging", "orm", "scheduling", "security", "session",
			"transaction", "ui", "util", "validation", "web");

	private BeanTypes() {
	}

	/**
	 * Whether a class is known to be Spring's own, and so carries no rule and is no form.
	 */
	public static boolean isSprings(Class<?> type) {
		String name = type.getName();
		int end = name.startsWith(SPRING) ? name.indexOf('.', SPRING.length()) : -1;
		return end != -1 && SPRINGS.contains(name.substring(SPRING.length(), end));
	}

	/**
	 * Returns the type that a bean is declared as, if that can be told without creating
	 * it.
	 */
	public static @Nullable Class<?> declared(ConfigurableListableBeanFactory beans, String name) {
		try {
			return beans.getType(name, false);
		}
		catch (NoSuchBeanDefinitionException | CannotLoadBeanClassException ex) {
			// A lazy bean's class may be absent, and a proxy's target defined later.
			return null;
		}
	}

	/**
	 * Returns a singleton that already exists, which may be a scoped proxy or a factory's
	 * product.
	 */
	public static @Nullable Object existing(ConfigurableListableBeanFactory beans, String name) {
		ConfigurableListableBeanFactory owner = owner(beans, name);
		Object singleton = owner.containsSingleton(name) ? owner.getSingleton(name) : null;
		if (singleton instanceof ScopedProxyFactoryBean scoped) {
			return scoped.getObject();
		}
		if (singleton instanceof FactoryBean<?> factory) {
			// Spring does not say whether it has the product, but it has if a bean was
			// given it.
			return (factory.isSingleton() && owner.getDependentBeans(name).length > 0) ? owner.getBean(name) : null;
		}
		return singleton;
	}

	/**
	 * Returns the class whose constructor Spring calls, unless other code makes the bean.
	 */
	public static @Nullable Class<?> constructed(ConfigurableListableBeanFactory beans, String name) {
		return (owner(beans, name).containsBeanDefinition(name)
				&& beans.getMergedBeanDefinition(name) instanceof AbstractBeanDefinition definition
				&& definition.getFactoryMethodName() == null && definition.getInstanceSupplier() == null
				&& definition.hasBeanClass() && !FactoryBean.class.isAssignableFrom(definition.getBeanClass()))
						? definition.getBeanClass() : null;
	}

	private static ConfigurableListableBeanFactory owner(ConfigurableListableBeanFactory beans, String name) {
		return (!beans.containsLocalBean(name)
				&& beans.getParentBeanFactory() instanceof ConfigurableListableBeanFactory parent) ? owner(parent, name)
						: beans;
	}

	public static Class<?> behind(Object bean) {
		return ServingClass.of(bean).type();
	}

	public static @Nullable Class<?> behind(ConfigurableListableBeanFactory beans, String name) {
		ServingClass serving = ServingClass.of(beans, name);
		return (serving != null) ? serving.type() : null;
	}

}
