package io.github.authorizerequest.internal.language;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.internal.rule.Syntax;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;

/**
 * Checks that a name in a rule exists, and tells its type. {@code Object} stands for a
 * type that only a request can tell; anything is accepted on it.
 */
final class NameChecker {

	private final RootModel root;

	private final ConfigurableListableBeanFactory beans;

	private final RuleUnderCheck rule;

	NameChecker(RootModel root, ConfigurableListableBeanFactory beans, RuleUnderCheck rule) {
		this.root = root;
		this.beans = beans;
		this.rule = rule;
	}

	Class<?> variable(VariableReference variable, ItemTypes items) {
		String name = Syntax.variableName(variable);
		this.rule.usesVariables = true;
		try {
			ResolvableType type = this.rule.site.variableType(name);
			if (this.root.mayProvide(name)) {
				return Object.class;
			}
			items.note(variable, type);
			return type.toClass();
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

	MemberOwner type(SpelNode reference) {
		Class<?> type = this.root.findType(reference, this.beans.getBeanClassLoader());
		if (type == null) {
			refuse(reference.getChild(0), "no such class");
		}
		return MemberOwner.ofClass(type);
	}

	Class<?> method(MethodReference call, MemberOwner owner, List<Class<?>> arguments) {
		if (this.root.resolvesMethodsItself() || unwraps(call.isNullSafe(), owner)) {
			return Object.class;
		}
		List<Method> named = owner.methods(call.getName());
		List<Method> fitting = named.stream().filter((method) -> Members.takes(method, arguments.size())).toList();
		// A subtype may have an overload that fits better, unless this one fits exactly.
		if (owner == MemberOwner.UNKNOWN || (owner.isOpen()
				&& fitting.stream().noneMatch((method) -> List.of(method.getParameterTypes()).equals(arguments)))) {
			return Object.class;
		}
		if (named.isEmpty()) {
			String what = isRoot(owner) ? "no such function"
					: "no such public " + (owner.isClass() ? "static " : "") + "method on " + owner.name();
			return refuse(call, what + Suggestions.didYouMean(call.getName(), owner.methodNames()));
		}
		List<Class<?>> results = fitting.stream().<Class<?>>map(Method::getReturnType).distinct().toList();
		if (results.size() > 1) {
			return results.stream().anyMatch(DecisionChecker::canDecide) ? Object.class
					: DecisionChecker.NoDecision.class;
		}
		return results.isEmpty() ? refuse(call, wrongCount(call, named)) : results.get(0);
	}

	/**
	 * After {@code ?.} a name belongs to what an {@link Optional} holds.
	 */
	private static boolean unwraps(boolean nullSafe, MemberOwner owner) {
		return nullSafe && owner.type() == Optional.class;
	}

	private boolean isRoot(MemberOwner owner) {
		return owner.type() == this.root.type() && !owner.isClass();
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

	Class<?> property(PropertyOrFieldReference property, MemberOwner owner, boolean isArgument) {
		if (owner == MemberOwner.UNKNOWN || this.root.resolvesPropertiesItself()
				|| unwraps(property.isNullSafe(), owner)) {
			return Object.class;
		}
		String name = property.getName();
		Class<?> type = owner.propertyType(name);
		if (type != null) {
			return type;
		}
		String suggestion = Suggestions.didYouMean(name, owner.propertyNames());
		if (!isRoot(owner)) {
			return refuse(property, "no such " + (owner.isClass() ? "public constant" : "property") + " on "
					+ owner.name() + suggestion);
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
