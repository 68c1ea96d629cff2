package io.github.authorizerequest.internal.reading;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Formula.Written;
import io.github.authorizerequest.internal.formula.OwnCodeRunner;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.InterpretedNode;
import io.github.authorizerequest.internal.rule.Outcomes;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.SecuritySetup;
import io.github.authorizerequest.internal.servlet.ClassNames;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.util.SimpleMethodInvocation;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.ClassUtils;

/**
 * Reads the expressions of one context: our rules, Spring's web expressions and
 * {@code @PreAuthorize}. They differ in who answers {@code hasRole} and its kin, and in
 * how the other parts are tried.
 */
public final class ExpressionReader {

	private static final String METHOD_SECURITY = "_prePostMethodSecurityConfiguration";

	private static final Set<Class<?>> SPRINGS_HANDLERS = Set.of(DefaultHttpSecurityExpressionHandler.class,
			DefaultMethodSecurityExpressionHandler.class);

	private final ManagerReader managers = new ManagerReader(this);

	private final ConfigurableApplicationContext context;

	private final RuleLanguage language;

	private final BooleanSupplier followsRules;

	private final Map<String, Formula> ours = new HashMap<>();

	public ExpressionReader(ApplicationContext context, RuleLanguage language, BooleanSupplier followsRules) {
		this.context = (ConfigurableApplicationContext) context;
		this.language = language;
		this.followsRules = followsRules;
	}

	public ManagerReader managers() {
		return this.managers;
	}

	/**
	 * Reads a rule that this library decides.
	 */
	public Formula ofRule(Rule rule) {
		return this.ours.computeIfAbsent(rule.text(), (text) -> new Written(text, underVoting(readOurs(rule)), true));
	}

	private Formula readOurs(Rule rule) {
		SecuritySetup setup = this.language.setup();
		Object handler = setup.handler();
		Functions functions = (function, names) -> setup.factoryIsSprings() ? setup.manager(function, names) : null;
		if (handler != null && !setup.factoryIsBean()) {
			functions = functionsOf(handler);
		}
		Formula formula = readUnder(handler, rule.text(), functions,
				(part, whole) -> (caller, request, unknown) -> Outcomes
					.of(new InterpretedNode(part, setup, this.context.getBeanFactory(), null)
						.test(new Evaluation(rule, caller.get(), request, ManagerReader.variables(unknown), (name) -> {
							throw unknown.ask("#" + name);
						}))));
		return (handler != null) ? new Written(rule.text(), formula, false) : formula;
	}

	private Formula underVoting(Formula rule) {
		if (this.followsRules.getAsBoolean()) {
			return rule;
		}
		String reason = "is up to the application's AccessDecisionManager";
		return new Or(List.of(new Unknown(Kind.OWN_CODE, "<a vote that overrules>", reason, null),
				new And(List.of(rule, new Unknown(Kind.OWN_CODE, "<no veto>", reason, null)))));
	}

	Formula ofWeb(String text, SecurityExpressionHandler<RequestAuthorizationContext> handler) {
		return readUnder(handler, text, functionsOf(handler),
				(part, whole) -> (caller, request,
						unknown) -> outcomes(part.getValue(
								handler.createEvaluationContext(caller, new RequestAuthorizationContext(request)),
								Boolean.class)));
	}

	/**
	 * Reads the text of a {@code @PreAuthorize}.
	 */
	public Formula ofMethod(String text) {
		MethodSecurityExpressionHandler handler = methodHandler();
		MethodInvocation call = new SimpleMethodInvocation(this, ClassUtils.getMethod(Object.class, "toString"));
		// An own handler may answer differently, but the names still give the columns.
		Functions functions = functionsOf((handler instanceof DefaultMethodSecurityExpressionHandler) ? handler
				: new DefaultMethodSecurityExpressionHandler());
		return read(text, functions, (part, whole) -> (caller, request, unknown) -> {
			EvaluationContext evaluation = handler.createEvaluationContext(caller, call);
			Object value = whole ? part.getValue(evaluation) : part.getValue(evaluation, Boolean.class);
			if (value instanceof AuthorizationManager) {
				return ManagerReader.ask(value, caller, unknown.standIn(MethodInvocation.class), false);
			}
			// Spring takes a null for an abstention, and lets the call through.
			return (value == null && whole) ? Outcomes.of(true) : outcomes(value);
		});
	}

	private MethodSecurityExpressionHandler methodHandler() {
		return this.context.containsBean(METHOD_SECURITY)
				? SpringFields.get(this.context.getBean(METHOD_SECURITY),
						"preAuthorizeAuthorizationManager.registry.expressionHandler")
				: new DefaultMethodSecurityExpressionHandler();
	}

	/**
	 * Says why no {@code @PreAuthorize} can be judged, if that is so.
	 */
	public @Nullable String methodDoubt() {
		Object handler = methodHandler();
		if (!SPRINGS_HANDLERS.contains(handler.getClass())) {
			return "the application has its own MethodSecurityExpressionHandler, " + ClassNames.of(handler);
		}
		boolean changes = !RolePrefix.DEFAULT.equals(SpringFields.get(handler, "defaultRolePrefix"))
				&& BeanFactoryUtils.beansOfTypeIncludingAncestors(this.context, AuthorizationManagerFactory.class)
					.containsValue(SpringFields.<Object>get(handler, "authorizationManagerFactory"));
		return changes ? "Spring Security changes the role prefix of the AuthorizationManagerFactory bean on first use"
				: null;
	}

	private static Outcomes outcomes(@Nullable Object value) {
		if (value instanceof AuthorizationResult result) {
			return Outcomes.of(result.isGranted());
		}
		if (value instanceof Boolean granted) {
			return Outcomes.of(granted);
		}
		return (value == null) ? Outcomes.ABORT : Outcomes.ANYTHING;
	}

	private static Functions functionsOf(Object handler) {
		if (SPRINGS_HANDLERS.stream().noneMatch((type) -> type.isInstance(handler)) || !(SpringFields.get(handler,
				"authorizationManagerFactory") instanceof DefaultAuthorizationManagerFactory<?> factory)) {
			return (function, names) -> null;
		}
		String prefix = SpringFields.get(handler, "defaultRolePrefix");
		return (function, names) -> function.manager(factory, function.normalize(names, prefix));
	}

	/**
	 * A handler of the application's own class may give any function another meaning. The
	 * hierarchy that it was given is named all the same, so that the snapshot holds it.
	 */
	private Formula readUnder(@Nullable Object handler, String text, Functions functions,
			BiFunction<SpelExpression, Boolean, OwnCodeRunner.Test> tests) {
		Formula usual = read(text, functions, tests);
		if (handler == null || SPRINGS_HANDLERS.contains(handler.getClass())) {
			return usual;
		}
		Formula opaque = read(text, (function, names) -> null, tests);
		String above = Words.above(usual);
		return above.isEmpty() ? opaque : new And(List.of(opaque, new Unknown(Kind.OWN_CODE, above.strip(),
				"is up to the expression handler", (caller, request, unknown) -> Outcomes.of(true))));
	}

	private Formula read(String text, Functions functions,
			BiFunction<SpelExpression, Boolean, OwnCodeRunner.Test> tests) {
		return new ExpressionWalk(text, this.context, (function, names) -> {
			AuthorizationManager<?> manager = functions.manager(function, names);
			return (manager != null) ? this.managers.read(manager, true) : null;
		}, tests).formula();
	}

	/**
	 * Gives the manager behind a function, or null where the application's code answers.
	 */
	private interface Functions {

		@Nullable AuthorizationManager<?> manager(RootFunction function, String[] names);

	}

}
