package io.github.authorizerequest.internal.language;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.OpPlus;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.util.ReflectionUtils;

/**
 * Reads the parts of a rule that are the same on each request: a public final string or
 * enum field of a class, or of a singleton that exists already. It creates no bean and
 * calls no bean's method.
 */
public record Constants(RootModel root, ConfigurableBeanFactory beans, RuleUnderCheck rule) {

	/**
	 * Returns the text that a function with a string parameter would get, or null if only
	 * a request can tell.
	 */
	public @Nullable String text(SpelNode node) {
		Object value = value(node);
		return (value instanceof Enum) ? DefaultConversionService.getSharedInstance().convert(value, String.class)
				: (String) value;
	}

	private @Nullable Object value(SpelNode node) {
		if (node instanceof OpPlus && node.getChildCount() == 2) {
			return (value(node.getChild(0)) instanceof String left && value(node.getChild(1)) instanceof String right)
					? left + right : null;
		}
		if (!(node instanceof CompoundExpression) || !(node.getChild(1) instanceof PropertyOrFieldReference property)
				|| this.root.resolvesPropertiesItself()) {
			return Syntax.string(node);
		}
		if (node.getChildCount() == 2) {
			return field(node.getChild(0), property);
		}
		return (node.getChildCount() == 3 && node.getChild(2).toStringAST().equals("name()")
				&& field(node.getChild(0), property) instanceof Enum<?> constant) ? constant.name() : null;
	}

	private @Nullable Object field(SpelNode owner, PropertyOrFieldReference property) {
		String name = property.getName();
		if (owner instanceof TypeReference) {
			Class<?> type = this.root.findType(owner, this.beans.getBeanClassLoader());
			// The properties of Class itself come before the fields of the class.
			return (type != null && Members.getter(Class.class, name) == null) ? read(type, null, property) : null;
		}
		Object bean = (owner instanceof BeanReference reference && !this.root.resolvesBeansItself())
				? singleton(this.beans, reference.getName()) : null;
		return (bean == null || bean instanceof FactoryBean || bean instanceof Class) ? null
				: read(bean.getClass(), bean, property);
	}

	private static @Nullable Object singleton(@Nullable BeanFactory factory, String name) {
		if (!(factory instanceof ConfigurableBeanFactory beans)) {
			return null;
		}
		if (!beans.containsLocalBean(name)) {
			return singleton(beans.getParentBeanFactory(), name);
		}
		return Stream.concat(Stream.of(name), Stream.of(beans.getAliases(name)))
			.filter(beans::containsSingleton)
			.findFirst()
			.map(beans::getSingleton)
			.orElse(null);
	}

	private @Nullable Object read(Class<?> type, @Nullable Object bean, PropertyOrFieldReference property) {
		Field field = Members.field(type, property.getName());
		// Spring's evaluator prefers a getter, whose answer may change.
		if (field == null || Members.getter(type, property.getName()) != null || !Modifier.isFinal(field.getModifiers())
				|| (bean == null && !Members.isStatic(field))
				|| !(field.getType() == String.class || field.getType().isEnum()) || !field.trySetAccessible()) {
			return null;
		}
		try {
			Object value = ReflectionUtils.getField(field, bean);
			if (value == null) {
				this.rule.warn(property, "this field is null"
						+ ((bean != null) ? ", as each field of a proxy or a mock is; make it static" : ""));
			}
			return value;
		}
		catch (LinkageError ex) {
			this.rule.warn(property,
					"its class cannot be initialized: " + ((ex.getCause() != null) ? ex.getCause() : ex));
			return null;
		}
	}

}
