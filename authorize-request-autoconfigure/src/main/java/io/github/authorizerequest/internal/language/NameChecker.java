package io.github.authorizerequest.internal.language;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.internal.rule.Syntax;

import org.springframework.aop.scope.ScopedProxyFactoryBean;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.SimpleAliasRegistry;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;

/**
 * Checks that a name in a rule exists, and tells its type. {@code Object} stands for a
 * type that only a request can tell; anything is accepted on it.
 */
record NameChecker(RootModel root, ConfigurableListableBeanFactory beans, RuleUnderCheck rule) {

	Class<?> variable(VariableReference variable, ValueTypes types) {
		String name = Syntax.variableName(variable);
		this.rule.usesVariables = true;
		try {
			ResolvableType type = this.rule.site.variableType(name);
			if (this.root.mayProvide(name)) {
				return Object.class;
			}
			types.noteItems(variable, type);
			return type.toClass();
		}
		catch (IllegalArgumentException ex) {
			String reason = String.valueOf(ex.getMessage());
			return this.root.mayProvide(name) ? Object.class
					: refuse(variable, reason.startsWith("no such") ? withPortingHint(reason) : reason);
		}
	}

	Class<?> function(FunctionReference call) {
		String name = call.toStringAST().substring(1, call.toStringAST().indexOf('('));
		return this.root.mayProvide(name) ? Object.class : refuse(call, noSuchFunction(name, call));
	}

	private String noSuchFunction(String name, SpelNode call) {
		if (name.equals("hasScope") || name.equals("hasAnyScope")) {
			return "no such function; did you mean " + Syntax.children(call)
				.stream()
				.map((scope) -> (Syntax.string(scope) != null) ? "'SCOPE_" + scope.toStringAST().substring(1)
						: "'SCOPE_' + " + scope.toStringAST())
				.collect(Collectors.joining(", ", name.replace("Scope", "Authority("), ")?"));
		}
		Set<String> functions = new HashSet<>(Members.methodNames(this.root.type()));
		functions.removeAll(Members.methodNames(Object.class));
		return withPortingHint("no such function" + Suggestions.didYouMean(name, functions));
	}

	private String withPortingHint(String message) {
		if (this.rule.isMethodSecurity || BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.beans,
				MethodSecurityExpressionHandler.class, true, false).length == 0) {
			return message;
		}
		return message + (message.endsWith("?") ? "" : ".")
				+ " Rules do not use the application's MethodSecurityExpressionHandler; "
				+ "see \"Port a custom function or variable\" in docs/how-to.md";
	}

	/**
	 * Reports a bare name inside a selection or projection that the root has and the
	 * element lacks. Returns true if it refused the name, and false if a subtype may have
	 * it.
	 */
	boolean refusesNameOfTheRoot(SpelNode node, MemberOwner element) {
		if (element == MemberOwner.UNKNOWN || this.root.resolvesMethodsItself() || this.root.resolvesPropertiesItself()
				|| !declares(this.root.type(), node) || declares(element.type(), node)
				|| element.classes().stream().anyMatch((each) -> declares(each, node))) {
			return false;
		}
		String message = "inside a selection or projection a bare name belongs to the element, and " + element.name()
				+ " lacks this one; did you mean #root." + node.toStringAST() + "?";
		if (element.isOpen()) {
			this.rule.warn(node, message);
		}
		else {
			this.rule.refuse(node, message);
		}
		return !element.isOpen();
	}

	private static boolean declares(Class<?> type, SpelNode node) {
		return (node instanceof MethodReference call) ? !Members.methods(type, call.getName()).isEmpty()
				: node instanceof PropertyOrFieldReference property
						&& Members.propertyType(type, property.getName()) != null;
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

	/**
	 * A {@code FactoryBean}, or a {@code @Bean} method that has not run yet, may give a
	 * subclass with further overloads.
	 */
	MemberOwner beanOwner(BeanReference reference, Class<?> type) {
		String name = reference.getName();
		boolean isExact = Modifier.isFinal(type.getModifiers()) || hasExactType(this.beans, name);
		if (isExact || type == Object.class) {
			return MemberOwner.exactly(type);
		}
		return this.rule.isMethodSecurity ? MemberOwner.declaredAs(type)
				: new MemberOwner(type, List.of(type), false, false);
	}

	private static boolean hasExactType(ConfigurableListableBeanFactory beans, String nameOrAlias) {
		if (!beans.containsLocalBean(nameOrAlias)) {
			return !(beans.getParentBeanFactory() instanceof ConfigurableListableBeanFactory parent)
					|| hasExactType(parent, nameOrAlias);
		}
		String name = (beans instanceof SimpleAliasRegistry aliases) ? aliases.canonicalName(nameOrAlias) : nameOrAlias;
		if (beans.containsSingleton(name)) {
			// A factory tells only the type that its product is declared as.
			return !(beans.getSingleton(name) instanceof FactoryBean<?> factory)
					|| factory instanceof ScopedProxyFactoryBean;
		}
		return beans.containsBeanDefinition(name) && beans.getMergedBeanDefinition(name).getFactoryMethodName() == null
				&& !beans.isFactoryBean(name);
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
			return refuse(call,
					isRoot(owner) ? noSuchFunction(call.getName(), call)
							: "no such public " + (owner.isClass() ? "static " : "") + "method on " + owner.name()
									+ Suggestions.didYouMean(call.getName(), owner.methodNames()));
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
		if (named.stream()
			.anyMatch((method) -> KotlinDetector.isSuspendingFunction(method)
					&& method.getParameterCount() == call.getChildCount() + 1)) {
			return call.getName()
					+ " is a Kotlin suspend function, which a rule cannot wait for; call a plain function that wraps it in runBlocking";
		}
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
		return refuse(property, withPortingHint("no such property" + suggestion));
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
