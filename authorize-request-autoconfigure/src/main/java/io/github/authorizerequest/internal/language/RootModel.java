package io.github.authorizerequest.internal.language;

import java.util.Objects;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleContext;
import io.github.authorizerequest.internal.rule.SecuritySetup;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.EvaluationContext;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.TypeLocator;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.support.ReflectiveMethodResolver;
import org.springframework.expression.spel.support.ReflectivePropertyAccessor;
import org.springframework.expression.spel.support.StandardTypeComparator;
import org.springframework.expression.spel.support.StandardTypeConverter;
import org.springframework.expression.spel.support.StandardTypeLocator;
import org.springframework.security.web.access.expression.WebSecurityExpressionRoot;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.ClassUtils;

/**
 * What a rule can name besides beans and the handler's variables. An application's
 * expression handler shows that only by making a context, so it is asked for one.
 *
 * @param type the class of the root, which is {@code Object} if it cannot be known
 * @param sample the context that the application's handler made, if there is one
 */
public record RootModel(Class<?> type, @Nullable EvaluationContext sample) {

	/** A root on which each function and variable is taken to exist. */
	public static final RootModel UNKNOWN = new RootModel(Object.class, null);

	private static final Log logger = LogFactory.getLog(RootModel.class);

	static RootModel of(SecuritySetup setup, Supplier<HttpServletRequest> blankRequest) {
		if (setup.handler() == null) {
			return new RootModel(WebSecurityExpressionRoot.class, null);
		}
		try {
			EvaluationContext sample = RuleContext.create(setup, new Evaluation(Rule.denying(""), Callers.ANONYMOUS,
					new RequestAuthorizationContext(blankRequest.get())));
			return new RootModel(Objects.requireNonNull(sample.getRootObject().getValue()).getClass(), sample);
		}
		catch (RuntimeException ex) {
			logger.warn("The SecurityExpressionHandler needs a real request to make its context, so the functions and "
					+ "variables in rules are not checked at start-up. An unknown one denies. Cause: "
					+ LogText.of(ex));
			return UNKNOWN;
		}
	}

	boolean mayProvide(String variable) {
		return this.type == Object.class || (this.sample != null && this.sample.lookupVariable(variable) != null);
	}

	boolean resolvesBeansItself() {
		return this.sample != null && RuleContext.resolvesBeansItself(this.sample);
	}

	boolean resolvesMethodsItself() {
		return this.sample != null
				&& !this.sample.getMethodResolvers().stream().allMatch(ReflectiveMethodResolver.class::isInstance);
	}

	boolean resolvesPropertiesItself() {
		return this.sample != null
				&& !this.sample.getPropertyAccessors().stream().allMatch(ReflectivePropertyAccessor.class::isInstance);
	}

	TypeConverter converter() {
		return (this.sample != null) ? this.sample.getTypeConverter() : new StandardTypeConverter();
	}

	boolean comparesItself() {
		return this.type == Object.class
				|| (this.sample != null && this.sample.getTypeComparator().getClass() != StandardTypeComparator.class);
	}

	/**
	 * Returns the class that a {@code T(...)} names, without initializing it.
	 */
	@Nullable Class<?> findType(SpelNode reference, @Nullable ClassLoader classLoader) {
		String name = reference.getChild(0).toStringAST();
		try {
			Class<?> type = ClassUtils.resolvePrimitiveClassName(name);
			TypeLocator types = (this.sample != null) ? this.sample.getTypeLocator()
					: new StandardTypeLocator(classLoader);
			type = (type != null) ? type : types.findType(name);
			return reference.toStringAST().endsWith("[])") ? type.arrayType() : type;
		}
		catch (EvaluationException ex) {
			return null;
		}
	}

}
