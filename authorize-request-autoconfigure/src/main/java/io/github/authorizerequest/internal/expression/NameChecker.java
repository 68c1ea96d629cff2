package io.github.authorizerequest.internal.expression;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.util.ClassUtils;

/**
 * Checks that a name in a rule exists, and tells its type. {@code Object} stands for a
 * type that only a request can tell; anything is accepted on it.
 */
final class NameChecker {

	private final RootModel root;

	private final ConfigurableListableBeanFactory beans;

	private final Findings rule;

	NameChecker(RootModel root, ConfigurableListableBeanFactory beans, Findings rule) {
		this.root = root;
		this.beans = beans;
		this.rule = rule;
	}

	Class<?> variable(VariableReference variable) {
		String name = Syntax.variableName(variable);
		this.rule.usesVariables = true;
		try {
			Class<?> type = this.rule.site.variableType(name);
			return this.root.mayProvide(name) ? Object.class : type;
		}
		catch (IllegalArgumentException ex) {
			return this.root.mayProvide(name) ? Object.class : refuse(variable, String.valueOf(ex.getMessage()));
		}
	}

	Class<?> function(FunctionReference call) {
		String name = call.toStringAST().substring(1, call.toStringAST().indexOf('('));
		return this.root.mayProvide(name) ? Object.class : refuse(call,
				"no such function" + Suggestions.didYouMean(name, Members.methodNames(this.root.type())));
	}

	Class<?> bean(BeanReference reference) {
		String name = reference.getName();
		if (this.root.resolvesBeansItself()) {
			return Object.class;
		}
		if (!this.beans.containsBean(name)) {
			List<String> names = List
				.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.beans, Object.class, true, false));
			String suggestion = Suggestions.didYouMean(name, names);
			return refuse(reference, "no such bean" + (suggestion.isEmpty() ? "." : suggestion)
					+ " In a test slice, @Import its class, or mock it with @MockitoBean(name = \"" + name + "\")");
		}
		Class<?> type = this.beans.getType(name, false);
		// Until the bean exists, an interface or abstract class says too little about it.
		return (type == null || type == Class.class || Modifier.isAbstract(type.getModifiers())) ? Object.class : type;
	}

	void type(SpelNode reference) {
		if (this.root.findType(reference, this.beans.getBeanClassLoader()) == null) {
			refuse(reference.getChild(0), "no such class");
		}
	}

	/**
	 * Returns what each overload that fits the call returns.
	 */
	List<Class<?>> method(MethodReference call, Class<?> owner) {
		if (owner == Object.class || this.root.resolvesMethodsItself()) {
			return List.of(Object.class);
		}
		List<Method> named = Members.methods(owner, call.getName());
		if (named.isEmpty()) {
			String what = (owner == this.root.type()) ? "no such function"
					: "no such public method on " + ClassUtils.getUserClass(owner).getSimpleName();
			return List.of(refuse(call, what + Suggestions.didYouMean(call.getName(), Members.methodNames(owner))));
		}
		List<Class<?>> results = new ArrayList<>();
		for (Method method : named) {
			if (Members.takes(method, call.getChildCount())) {
				results.add(method.getReturnType());
			}
		}
		return results.isEmpty() ? List.of(refuse(call, wrongCount(call, named))) : results;
	}

	private static String wrongCount(MethodReference call, List<Method> named) {
		String counts = named.stream()
			.map((method) -> method.isVarArgs() ? "at least " + (method.getParameterCount() - 1)
					: "" + method.getParameterCount())
			.distinct()
			.sorted()
			.collect(Collectors.joining(" or "));
		boolean several = call.getChildCount() > 1 && Set.of("hasRole", "hasAuthority").contains(call.getName());
		return "wrong number of arguments: " + call.getName() + " takes " + counts + ", not " + call.getChildCount()
				+ (several ? "; did you mean " + call.getName().replace("has", "hasAny") + "?" : "");
	}

	Class<?> property(PropertyOrFieldReference property, Class<?> owner, boolean isArgument) {
		String name = property.getName();
		Class<?> type = (owner == Object.class || this.root.resolvesPropertiesItself()) ? Object.class
				: Members.propertyType(owner, name);
		if (type != null) {
			return type;
		}
		String suggestion = Suggestions.didYouMean(name, Members.propertyNames(owner));
		if (owner != this.root.type()) {
			return refuse(property,
					"no such property on " + ClassUtils.getUserClass(owner).getSimpleName() + suggestion);
		}
		boolean looksLikeRole = name.equals(name.toUpperCase(Locale.ROOT));
		if (suggestion.isEmpty() || looksLikeRole) {
			suggestion = "; did you mean " + alternative(name, isArgument) + "?";
		}
		return refuse(property, "no such property" + suggestion);
	}

	private String alternative(String name, boolean isArgument) {
		if (this.beans.containsBean(name)) {
			return "@" + name;
		}
		if (!Members.methods(this.root.type(), name).isEmpty()) {
			return name + "(...)";
		}
		return isArgument ? "'" + name + "' in quotes, or the variable #" + name : "hasRole('" + name + "')";
	}

	private Class<?> refuse(SpelNode node, String message) {
		this.rule.refuse(node, message);
		return Object.class;
	}

}
