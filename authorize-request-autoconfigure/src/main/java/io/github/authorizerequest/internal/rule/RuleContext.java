package io.github.authorizerequest.internal.rule;

import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.BeanResolver;
import org.springframework.expression.ConstructorResolver;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.IndexAccessor;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.OperatorOverloader;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypeComparator;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.TypeLocator;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.expression.SecurityExpressionRoot;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.web.access.expression.WebSecurityExpressionRoot;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * The context that Spring, or the application's expression handler, would evaluate in,
 * with these changes: a variable is resolved when it is reached, an unknown one is never
 * null, no conversion drops values, and an {@link AuthorizationResult} or an
 * {@link AuthorizationManager} counts as a boolean.
 */
public final class RuleContext implements EvaluationContext, TypeConverter {

	private final EvaluationContext delegate;

	private final Evaluation evaluation;

	private final BeanResolver beans;

	RuleContext(SecuritySetup setup, Evaluation evaluation, BeanResolver beans) {
		this.evaluation = evaluation;
		this.delegate = create(setup, evaluation);
		this.beans = resolvesBeansItself(this.delegate) ? Objects.requireNonNull(this.delegate.getBeanResolver())
				: beans;
	}

	public static EvaluationContext create(SecuritySetup setup, Evaluation evaluation) {
		SecurityExpressionHandler<RequestAuthorizationContext> handler = setup.handler();
		if (handler == null) {
			WebSecurityExpressionRoot root = new WebSecurityExpressionRoot(evaluation::authentication,
					evaluation.context());
			root.setAuthorizationManagerFactory(new RecordingFactory(setup, evaluation));
			root.setPermissionEvaluator(setup.permissions());
			return new StandardEvaluationContext(root);
		}
		EvaluationContext context = handler.createEvaluationContext(evaluation::authentication, evaluation.context());
		// A handler that was not given the factory bean would skip the second factor.
		if (setup.factoryIsBean() && context.getRootObject().getValue() instanceof SecurityExpressionRoot<?> root) {
			@SuppressWarnings("unchecked")
			SecurityExpressionRoot<RequestAuthorizationContext> webRoot = (SecurityExpressionRoot<RequestAuthorizationContext>) root;
			webRoot.setAuthorizationManagerFactory(new RecordingFactory(setup, evaluation));
		}
		return context;
	}

	public static boolean resolvesBeansItself(EvaluationContext context) {
		BeanResolver resolver = context.getBeanResolver();
		return resolver != null && resolver.getClass() != BeanFactoryResolver.class;
	}

	@Override
	public @Nullable Object lookupVariable(String name) {
		try {
			return this.evaluation.variables().value(name);
		}
		catch (Variables.UnknownVariableException ex) {
			Object provided = this.delegate.lookupVariable(name);
			if (provided == null) {
				throw ex;
			}
			return provided;
		}
	}

	@Override
	public void setVariable(String name, @Nullable Object value) {
		throw new UnsupportedOperationException("A rule cannot assign #" + name);
	}

	@Override
	public boolean canConvert(@Nullable TypeDescriptor sourceType, TypeDescriptor targetType) {
		return this.delegate.getTypeConverter().canConvert(sourceType, targetType);
	}

	@Override
	public @Nullable Object convertValue(@Nullable Object value, @Nullable TypeDescriptor sourceType,
			TypeDescriptor targetType) {
		if ((value instanceof AuthorizationResult || value instanceof AuthorizationManager)
				&& targetType.getObjectType() == Boolean.class) {
			return this.evaluation.truthOf(value);
		}
		Conversions.refuseToDropValues(this, value, targetType);
		return this.delegate.getTypeConverter().convertValue(value, sourceType, targetType);
	}

	@Override
	public TypeConverter getTypeConverter() {
		return this;
	}

	@Override
	public BeanResolver getBeanResolver() {
		return this.beans;
	}

	@Override
	public TypedValue getRootObject() {
		return this.delegate.getRootObject();
	}

	@Override
	public List<PropertyAccessor> getPropertyAccessors() {
		return this.delegate.getPropertyAccessors();
	}

	@Override
	public List<IndexAccessor> getIndexAccessors() {
		return this.delegate.getIndexAccessors();
	}

	@Override
	public List<ConstructorResolver> getConstructorResolvers() {
		return this.delegate.getConstructorResolvers();
	}

	@Override
	public List<MethodResolver> getMethodResolvers() {
		return this.delegate.getMethodResolvers();
	}

	@Override
	public TypeLocator getTypeLocator() {
		return this.delegate.getTypeLocator();
	}

	@Override
	public TypeComparator getTypeComparator() {
		return this.delegate.getTypeComparator();
	}

	@Override
	public OperatorOverloader getOperatorOverloader() {
		return this.delegate.getOperatorOverloader();
	}

}
