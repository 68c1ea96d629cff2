package io.github.authorizerequest.internal.rule;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.expression.AccessException;
import org.springframework.expression.ExpressionInvocationTargetException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.util.ClassUtils;

/**
 * A call such as {@code @orders.owns(authentication, #id)}. The bean is looked up each
 * time, so scopes and proxies work. The method is called directly only when Spring would
 * have nothing to choose and nothing to convert.
 */
public final class BeanCallNode extends Node.Leaf {

	private final BeanFactory beans;

	private final String beanName;

	private final String methodName;

	private final Argument[] arguments;

	private final InterpretedNode interpreted;

	private volatile @Nullable Target target;

	public BeanCallNode(SpelNode source, BeanFactory beans, Argument[] arguments, InterpretedNode interpreted) {
		super(source);
		this.beans = beans;
		this.beanName = ((BeanReference) source.getChild(0)).getName();
		this.methodName = ((MethodReference) source.getChild(1)).getName();
		this.arguments = arguments;
		this.interpreted = interpreted;
	}

	@Override
	boolean passes(Evaluation evaluation) {
		Object bean;
		try {
			bean = this.beans.getBean(this.beanName);
		}
		catch (BeansException ex) {
			// Spring's evaluator wraps the failure, and exception handlers may count on
			// that.
			return this.interpreted.passes(evaluation, (context, name) -> {
				throw new AccessException("Could not resolve bean reference against BeanFactory", ex);
			});
		}
		Target target = this.target;
		if (target == null || target.type != bean.getClass()) {
			target = Target.find(bean.getClass(), this.methodName, this.arguments.length);
			this.target = target;
		}
		@Nullable Object[] values = new Object[this.arguments.length];
		for (int i = 0; i < values.length; i++) {
			values[i] = this.arguments[i].value(evaluation);
		}
		Method method = target.method;
		if (method != null && target.takesAsTheyAre(values)) {
			return evaluation.truthOf(invoke(method, bean, values));
		}
		return this.interpreted.passes(evaluation, (context, name) -> bean);
	}

	/**
	 * Calls the method, and throws what Spring's evaluator would throw.
	 */
	private @Nullable Object invoke(Method method, Object bean, @Nullable Object[] values) {
		try {
			return method.invoke(bean, values);
		}
		catch (InvocationTargetException ex) {
			if (ex.getTargetException() instanceof RuntimeException unchecked) {
				throw unchecked;
			}
			throw new ExpressionInvocationTargetException("A problem occurred when trying to execute method '"
					+ this.methodName + "' on object of type [" + bean.getClass().getName() + "]",
					ex.getTargetException());
		}
		catch (IllegalAccessException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/**
	 * An argument that can be read twice with no effect.
	 */
	public interface Argument {

		@Nullable Object value(Evaluation evaluation);

	}

	private record Target(Class<?> type, @Nullable Method method, Class<?>[] parameters) {

		static Target find(Class<?> type, String name, int count) {
			List<Method> named = Members.methods(type, name);
			Method method = (named.size() == 1) ? named.get(0) : null;
			if (method == null || type == Class.class || method.getParameterCount() != count || method.isVarArgs()
					|| !method.trySetAccessible()) {
				return new Target(type, null, new Class<?>[0]);
			}
			Class<?>[] parameters = Arrays.stream(method.getParameterTypes())
				.map(ClassUtils::resolvePrimitiveIfNecessary)
				.toArray(Class<?>[]::new);
			// Spring converts what is inside a container, and a bridge hides the real
			// parameters.
			boolean plain = !method.isBridge() && Arrays.stream(parameters).noneMatch(Target::isContainer);
			return new Target(type, plain ? method : null, parameters);
		}

		private static boolean isContainer(Class<?> type) {
			return type.isArray() || type.getTypeParameters().length > 0 || Iterable.class.isAssignableFrom(type)
					|| Map.class.isAssignableFrom(type);
		}

		boolean takesAsTheyAre(@Nullable Object[] values) {
			for (int i = 0; i < values.length; i++) {
				if (!this.parameters[i].isInstance(values[i]) || values[i] instanceof Optional) {
					return false;
				}
			}
			return true;
		}

	}

}
