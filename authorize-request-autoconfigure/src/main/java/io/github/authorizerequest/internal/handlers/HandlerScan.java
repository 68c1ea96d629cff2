package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.rule.Rule;

import org.springframework.context.ApplicationContext;

/**
 * What one pass over handlers has found.
 */
public final class HandlerScan {

	public final List<Problem> problems = new ArrayList<>();

	/**
	 * The handler methods, and the classes and methods whose rules they answer to, or
	 * replace.
	 */
	public final Set<AnnotatedElement> served = new HashSet<>();

	public final List<Handler> handlers = new ArrayList<>();

	public final List<Handler> withRule = new ArrayList<>();

	/** The handlers that have no rule but those that always hold. */
	public final Map<Handler, Rule> withAlwaysRulesAlone = new IdentityHashMap<>();

	/** The handlers that lack a rule, where such are listed, each with a remark or "". */
	public final Map<Handler, String> withoutRule = new IdentityHashMap<>();

	/** Rules that mean the same on each handler of a context, by their text. */
	final Map<ApplicationContext, Map<String, Rule>> compiled = new HashMap<>();

	/**
	 * Notes that a handler answers to the rules on its methods and its controller.
	 */
	public void serve(Class<?> controller, RuleFinder finder) {
		this.served.add(finder.method());
		this.served.addAll(finder.annotatedMethods());
		this.served.addAll(RuleAnnotations.hierarchy(controller));
		if (!finder.method().getDeclaringClass().isAssignableFrom(controller)) {
			this.served.addAll(RuleAnnotations.hierarchy(finder.method().getDeclaringClass()));
		}
	}

	/**
	 * Notes that a class serves the handlers that were mapped on its supertypes.
	 */
	public void serveInherited(Class<?> controller) {
		for (AnnotatedElement element : List.copyOf(this.served)) {
			if (element instanceof Method method && method.getDeclaringClass().isAssignableFrom(controller)) {
				serve(controller, new RuleFinder(controller, method));
			}
		}
	}

}
