package io.github.authorizerequest.internal.mvc;

import org.jspecify.annotations.Nullable;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Finds the class behind a bean without creating the bean.
 */
final class BeanTypes {

	private BeanTypes() {
	}

	/**
	 * Returns a singleton that already exists.
	 */
	static @Nullable Object existing(ConfigurableListableBeanFactory beans, String name) {
		Object singleton = beans.containsSingleton(name) ? beans.getSingleton(name) : null;
		return (singleton instanceof FactoryBean) ? null : singleton;
	}

	static Class<?> behind(Object bean) {
		return ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(bean));
	}

	static @Nullable Class<?> behind(ConfigurableListableBeanFactory beans, String name) {
		Object bean = existing(beans, name);
		if (bean != null) {
			return behind(bean);
		}
		Class<?> type = beans.getType(name, false);
		return (type != null) ? ClassUtils.getUserClass(type) : null;
	}

}
