package io.github.authorizerequest.internal.startup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.rule.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.core.Ordered;

/**
 * Sees the class of each bean as it is created, which a definition may hide behind an
 * interface, and of each object that the factory prepares for a framework such as Vaadin.
 * What is created during start-up is checked with the rest. Later, a bean that start-up
 * would have refused fails to be created.
 */
public final class CreatedBeans implements BeanPostProcessor, Ordered {

	private static final Log logger = LogFactory.getLog(CreatedBeans.class);

	private final Map<Key, Object> unchecked = new HashMap<>();

	private final Map<Key, List<Problem>> checked = new ConcurrentHashMap<>();

	private @Nullable Check check;

	/**
	 * Finds a context's own, or gives it one: a post-processor does not reach a parent or
	 * a child.
	 */
	static CreatedBeans of(ConfigurableListableBeanFactory beans) {
		if (beans instanceof AbstractBeanFactory factory) {
			for (BeanPostProcessor processor : factory.getBeanPostProcessors()) {
				if (processor instanceof CreatedBeans own) {
					return own;
				}
			}
		}
		CreatedBeans added = new CreatedBeans();
		beans.addBeanPostProcessor(added);
		return added;
	}

	/**
	 * Checks each bean from now on, and returns the problems of those created so far.
	 */
	List<Problem> checkWith(Check check) {
		Map<Key, Object> earlier;
		synchronized (this.unchecked) {
			this.check = check;
			earlier = Map.copyOf(this.unchecked);
			this.unchecked.clear();
		}
		List<Problem> problems = new ArrayList<>();
		earlier.forEach((key, bean) -> problems.addAll(check.problems(key.name, key.type, bean)));
		return problems;
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		refuseStrayRules(bean, name);
		HeldHandlers.of(bean).forEach((held) -> refuseStrayRules(held, held.getClass().getName()));
		return bean;
	}

	private void refuseStrayRules(Object bean, String name) {
		if (!(bean instanceof FactoryBean)) {
			Class<?> type = ClientApis.unmocked(BeanTypes.behind(bean));
			List<Problem> problems = StrayAnnotations.hasRules(type) ? problems(new Key(name, type), bean) : List.of();
			if (!problems.isEmpty()) {
				throw new InvalidRulesException(problems);
			}
		}
	}

	// Creating an unordered post-processor makes the application's advisors too early.
	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE;
	}

	private List<Problem> problems(Key key, Object bean) {
		List<Problem> problems = this.checked.get(key);
		if (problems != null) {
			return problems;
		}
		Check check;
		synchronized (this.unchecked) {
			check = this.check;
			if (check == null) {
				this.unchecked.putIfAbsent(key, bean);
				return List.of();
			}
		}
		// Under no lock, as the check may create other beans.
		problems = check.problems(key.name, key.type, bean);
		if (this.checked.putIfAbsent(key, problems) == null && !problems.isEmpty()) {
			logger.error("The object '" + LogText.of(key.name) + "' is refused, now that its class shows. "
					+ new InvalidRulesException(problems).getMessage());
		}
		return problems;
	}

	interface Check {

		List<Problem> problems(String name, Class<?> type, Object bean);

	}

	private record Key(String name, Class<?> type) {
	}

}
