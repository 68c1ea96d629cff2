package io.github.authorizerequest.internal.startup;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.enforce.DenialHandlers;
import io.github.authorizerequest.internal.handlers.Handler;
import io.github.authorizerequest.internal.handlers.HandlerSite;
import io.github.authorizerequest.internal.handlers.RuleAnnotations;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.methodsecurity.MethodAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.methodsecurity.MethodRuleReader;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.rule.Syntax;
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
import org.springframework.http.MediaType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/**
 * Tells what would change if an annotation of method security became a rule.
 */
final class Renaming {

	private final RuleLanguage language;

	private final Map<ApplicationContext, MethodRuleReader> readers = new HashMap<>();

	private final Map<ApplicationContext, List<ControllerAdviceBean>> advice = new HashMap<>();

	private final Map<Class<?>, ExceptionHandlerMethodResolver> exceptionHandlers = new HashMap<>();

	Renaming(RuleLanguage language) {
		this.language = language;
	}

	/**
	 * Returns why the annotation needs more than the new name, if it does.
	 */
	List<String> obstacles(Handler handler, Check check) {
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
				(context) -> new MethodRuleReader((ConfigurableApplicationContext) context));
		MethodRule rule = reader.read(annotation);
		if (rule.doubt() != null) {
			obstacles.add(rule.doubt());
		}
		if (annotation instanceof PreAuthorize expression) {
			reviewExpression(handler, expression.value(), obstacles);
		}
		else {
			obstacles.add("write " + asExpression(annotation, rule)
					+ (hasSeveral(handler) ? ", joined by 'and' to the handler's other rule" : ""));
		}
		if (hasFactoryBean(handler.context())) {
			obstacles.add(
					"an AuthorizationManagerFactory bean may serve method security and rules differently; compare the snapshots");
		}
		reviewSurroundings(handler, check, obstacles);
		return obstacles;
	}

	private static boolean hasFactoryBean(ApplicationContext context) {
		return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, AuthorizationManagerFactory.class, true,
				false).length > 0;
	}

	private static boolean hasSeveral(Handler handler) {
		return MethodSecurity.of(handler.context(), handler.method().getBean())
			.on(handler.method().getMethod())
			.stream()
			.filter((check) -> check.group() != MethodAnnotation.POST_AUTHORIZE)
			.count() > 1;
	}

	private static String asExpression(Annotation annotation, MethodRule rule) {
		if (rule.authorities().isEmpty()) {
			return (annotation instanceof PermitAll || annotation instanceof Secured) ? "permitAll" : "denyAll";
		}
		return rule.authorities()
			.stream()
			.sorted()
			.map((name) -> "'" + name.replace("'", "''") + "'")
			.collect(Collectors.joining(", ", (rule.authorities().size() == 1) ? "hasAuthority(" : "hasAnyAuthority(",
					")"));
	}

	private void reviewExpression(Handler handler, String text, List<String> obstacles) {
		List<Problem> problems = this.language.review(text, new HandlerSite(handler), handler.context());
		problems.forEach((problem) -> obstacles
			.add((problem.marked().isEmpty() ? "" : problem.marked() + ": ") + problem.message()));
		if (problems.isEmpty() && !text.contains("${")) {
			@Nullable String[] names = HandlerSite.NAMES
				.getParameterNames(AopUtils.getMostSpecificMethod(handler.method().getMethod(), handler.controller()));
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
		Method method = AopUtils.getMostSpecificMethod(handler.method().getMethod(), handler.controller());
		if (AnnotatedElementUtils.hasAnnotation(method, HandleAuthorizationDenied.class)
				|| AnnotatedElementUtils.hasAnnotation(handler.controller(), HandleAuthorizationDenied.class)) {
			obstacles.add(
					"@HandleAuthorizationDenied does not apply to a rule; use an @ExceptionHandler for AccessDeniedException");
		}
		PreAuthorize ofClass = AnnotatedElementUtils.findMergedAnnotation(handler.controller(), PreAuthorize.class);
		if (ofClass != null && check.annotation() instanceof PreAuthorize own && !own.value().equals(ofClass.value())
				&& !AnnotatedElementUtils.hasAnnotation(method, PreAuthorize.class)) {
			obstacles.add("the rule of " + handler.controller().getSimpleName()
					+ ", which inherits the handler, would apply as well");
		}
	}

	/**
	 * Names the exception handlers that get a handler's denials only as catch-alls,
	 * unless another takes them by name.
	 */
	List<String> catchAlls(Handler handler) {
		List<Class<?>> types = new ArrayList<>(List.of(handler.controller()));
		for (ControllerAdviceBean bean : this.advice.computeIfAbsent(handler.context(),
				ControllerAdviceBean::findAnnotatedBeans)) {
			if (bean.getBeanType() != null && bean.isApplicableToBeanType(handler.controller())) {
				types.add(bean.getBeanType());
			}
		}
		AccessDeniedException denial = new AuthorizationDeniedException("Access Denied");
		List<String> catchAlls = new ArrayList<>();
		for (Class<?> type : types) {
			ExceptionHandlerMappingInfo mapping = this.exceptionHandlers
				.computeIfAbsent(type, ExceptionHandlerMethodResolver::new)
				.resolveExceptionMapping(denial, MediaType.ALL);
			if (mapping != null) {
				if (DenialHandlers.takesByName(mapping, denial)) {
					return List.of();
				}
				catchAlls.add(RuleAnnotations.name(type, mapping.getHandlerMethod()));
			}
		}
		return catchAlls;
	}

}
