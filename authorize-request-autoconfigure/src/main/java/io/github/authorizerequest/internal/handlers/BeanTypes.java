package io.github.authorizerequest.internal.handlers;

import org.jspecify.annotations.Nullable;

import org.springframework.aop.scope.ScopedProxyFactoryBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/**
 * Finds the class behind a bean without creating the bean.
 */
public final class BeanTypes {

	private BeanTypes() {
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
