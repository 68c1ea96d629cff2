package io.github.authorizerequest.internal.startup;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.handlers.Handler;
import io.github.authorizerequest.internal.handlers.HandlerSite;
import io.github.authorizerequest.internal.handlers.RuleAnnotations;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.methodsecurity.MethodAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.methodsecurity.MethodRuleReader;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.rule.Syntax;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import jakarta.annotation.security.PermitAll;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Tells what would change if an annotation of method security became a rule.
 */
final class Renaming {

	private final RuleLanguage language;

	private final Map<ApplicationContext, MethodRuleReader> readers = new HashMap<>();

	Renaming(RuleLanguage language) {
		this.language = language;
	}

	/**
	 * Returns why the annotation needs more than the new name, if it does.
	 * @param all each annotation of the handler, this one included
	 */
	List<String> obstacles(Handler handler, Check check, List<Check> all) {
		if (check.group() == MethodAnnotation.POST_AUTHORIZE) {
			return List.of("it has no counterpart; keep it, and add a rule");
		}
		Annotation annotation = check.annotation();
		List<String> obstacles = new ArrayList<>();
		if (check.reason() != null) {
			obstacles
				.add(((check.state() == State.IGNORED) ? "it is not enforced today, so renaming would close it: " : "")
						+ check.reason());
		}
		if (annotation == null) {
			return obstacles;
		}
		MethodRuleReader reader = this.readers.computeIfAbsent(check.context(),
				(context) -> new MethodRuleReader((ConfigurableApplicationContext) context, this.language));
		MethodRule rule = reader.read(annotation);
		if (rule.doubt() != null) {
			obstacles.add(rule.doubt());
		}
		String text = (annotation instanceof PreAuthorize expression) ? expression.value()
				: asExpression(annotation, rule);
		if (annotation instanceof PreAuthorize) {
			reviewExpression(handler, text, obstacles);
			if (rule.doubt() == null && BeanFactoryUtils.beanNamesForTypeIncludingAncestors(check.context(),
					MethodSecurityExpressionHandler.class, true, false).length > 0) {
				obstacles.add(
						"the application has its own MethodSecurityExpressionHandler, whose hierarchy and evaluator rules do not use");
			}
			if (text.contains("hasPermission") && !reader.takesEvaluatorBean()) {
				obstacles.add("rules ask a PermissionEvaluator bean, which this version of method security does not");
			}
			if (text.contains("#") && isOn(handler, PreFilter.class)) {
				obstacles.add("a rule sees an argument before @PreFilter has filtered it");
			}
		}
		else {
			obstacles.add("write " + text + (hasSeveral(all) ? ", joined by 'and' to the handler's other rule" : ""));
		}
		if (NonHttpMethods.keepsSomeoneOut(text)) {
			reviewOtherCallers(handler, annotation, obstacles);
		}
		reviewBeans(handler.context(), obstacles);
		reviewSurroundings(handler, check, obstacles);
		return obstacles;
	}

	/**
	 * Names the methods that the annotation guards against callers whom a rule never
	 * sees.
	 */
	private static void reviewOtherCallers(Handler handler, Annotation annotation, List<String> obstacles) {
		boolean onMethod = AnnotatedElementUtils.hasAnnotation(method(handler), annotation.annotationType());
		NonHttpMethods.of(handler.context(), handler.controller()).forEach((method, opener) -> {
			if (onMethod ? method.equals(method(handler))
					: !AnnotatedElementUtils.hasAnnotation(method, annotation.annotationType())) {
				obstacles.add("it also guards " + RuleAnnotations.name(handler.controller(), method) + " (" + opener
						+ ") against calls without a request mapping, which a rule would not; keep it, and add a rule");
			}
		});
	}

	private void reviewBeans(ApplicationContext context, List<String> obstacles) {
		if (BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, AuthorizationManagerFactory.class, true,
				false).length > 0) {
			obstacles.add(
					"an AuthorizationManagerFactory bean may serve method security and rules differently; compare the snapshots");
		}
		if (this.language.hasOwnHandler()) {
			obstacles.add(
					"the application's web SecurityExpressionHandler would evaluate the rule, with its own hierarchy and functions");
		}
		for (Class<?> type : List.of(RoleHierarchy.class, GrantedAuthorityDefaults.class, PermissionEvaluator.class)) {
			if (!Dispatchers.hasOwnStarter(context) && context.getBeanNamesForType(type, true, false).length > 0) {
				obstacles.add("rules take the " + type.getSimpleName()
						+ " of the root context, and this context has its own");
			}
		}
	}

	static boolean isOn(Handler handler, Class<? extends Annotation> annotation) {
		return AnnotatedElementUtils.hasAnnotation(method(handler), annotation)
				|| AnnotatedElementUtils.hasAnnotation(handler.controller(), annotation);
	}

	private static Method method(Handler handler) {
		return AopUtils.getMostSpecificMethod(handler.method().getMethod(), handler.controller());
	}

	private static boolean hasSeveral(List<Check> checks) {
		return checks.stream().filter((check) -> check.group() != MethodAnnotation.POST_AUTHORIZE).count() > 1;
	}

	private static String asExpression(Annotation annotation, MethodRule rule) {
		if (rule.authorities().isEmpty()) {
			return (annotation instanceof PermitAll || annotation instanceof Secured) ? "permitAll" : "denyAll";
		}
		return rule.authorities()
			.stream()
			.sorted()
			.map(Words::quote)
			.collect(Collectors.joining(", ", (rule.authorities().size() == 1) ? "hasAuthority(" : "hasAnyAuthority(",
					")"));
	}

	private void reviewExpression(Handler handler, String text, List<String> obstacles) {
		List<Problem> problems = this.language.review(text, new HandlerSite(handler), handler.context());
		problems.forEach((problem) -> obstacles
			.add((problem.marked().isEmpty() ? "" : problem.marked() + ": ") + problem.message()));
		if (problems.isEmpty() && !text.contains("${")) {
			@Nullable String[] names = HandlerSite.NAMES.getParameterNames(method(handler));
			reviewVariables(new SpelExpressionParser().parseRaw(text).getAST(),
					(names != null) ? Arrays.asList(names) : List.of(), obstacles);
		}
	}

	private static void reviewVariables(SpelNode node, List<@Nullable String> parameters, List<String> obstacles) {
		if (Syntax.isRoot(node)) {
			obstacles.add("#root is of another class in a rule");
		}
		else if (node instanceof VariableReference variable && !Syntax.isBuiltIn(variable)
				&& !parameters.contains(Syntax.variableName(variable))) {
			obstacles.add(node.toStringAST()
					+ ": method security takes this for null unless @P names it, and a rule reads it from the request");
		}
		Syntax.operands(node).forEach((child) -> reviewVariables(child, parameters, obstacles));
	}

	private static void reviewSurroundings(Handler handler, Check check, List<String> obstacles) {
		if (isOn(handler, HandleAuthorizationDenied.class)) {
			obstacles.add(
					"@HandleAuthorizationDenied does not apply to a rule; use an @ExceptionHandler for AccessDeniedException");
		}
		Annotation annotation = Objects.requireNonNull(check.annotation());
		Predicate<Method> hasItsOwn = (method) -> AnnotatedElementUtils.hasAnnotation(method,
				annotation.annotationType());
		if (hasItsOwn.test(method(handler))) {
			return;
		}
		Class<?> controller = handler.controller();
		PreAuthorize ofClass = AnnotatedElementUtils.findMergedAnnotation(controller, PreAuthorize.class);
		if (ofClass != null && annotation instanceof PreAuthorize own && !own.value().equals(ofClass.value())) {
			obstacles
				.add("the rule of " + controller.getSimpleName() + ", which inherits the handler, would apply as well");
		}
		List<Method> methods = List
			.of(ReflectionUtils.getUniqueDeclaredMethods(controller, ReflectionUtils.USER_DECLARED_METHODS));
		boolean uneven = methods.stream().anyMatch(hasItsOwn);
		for (Method method : methods.stream().filter(hasItsOwn.negate()).toList()) {
			String name = "this annotation of the class also guards " + RuleAnnotations.name(controller, method);
			if (AnnotatedElementUtils.hasAnnotation(method, AuthorizeRequest.class)) {
				obstacles.add(name + ", whose own rule would replace it");
			}
			else if (uneven && (RequestMappingHandlerAdapter.MODEL_ATTRIBUTE_METHODS.matches(method)
					|| RequestMappingHandlerAdapter.INIT_BINDER_METHODS.matches(method))) {
				obstacles.add(name + ", which runs before handlers that have an annotation of their own");
			}
		}
	}

}
