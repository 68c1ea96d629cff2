package io.github.authorizerequest.internal.methodsecurity;

import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.forecast.RuleForecast;
import io.github.authorizerequest.internal.language.Constants;
import io.github.authorizerequest.internal.language.RootModel;
import io.github.authorizerequest.internal.language.RuleParser;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.language.RuleUnderCheck;
import io.github.authorizerequest.internal.methodsecurity.MethodRule.Part;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.FixedHierarchy;
import io.github.authorizerequest.internal.rule.Outcomes;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.rule.Syntax;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.Expression;
import org.springframework.expression.ExpressionParser;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BooleanLiteral;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.expression.SecurityExpressionRoot;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthoritiesAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;

/**
 * Reads the annotations of method security as one context's Spring Security does. What it
 * cannot read is no error: Spring enforces these, and the library only reports them.
 */
public final class MethodRuleReader {

	private static final ExpressionParser PARSER = new SpelExpressionParser();

	private final ConfigurableApplicationContext context;

	private final MethodSetup setup;

	public MethodRuleReader(ConfigurableApplicationContext context) {
		this.context = context;
		this.setup = new MethodSetup(context.getBeanFactory());
	}

	/**
	 * Whether {@code hasPermission} asks a {@code PermissionEvaluator} bean.
	 */
	public boolean takesEvaluatorBean() {
		return MethodSetup.TAKES_EVALUATOR;
	}

	public MethodRule read(Annotation annotation) {
		if (annotation instanceof PreAuthorize expression) {
			MethodRule rule = expression(expression.value());
			return (this.setup.expressionDoubt != null) ? rule.doubted(this.setup.expressionDoubt) : rule;
		}
		MethodRule rule = MethodRule.UNKNOWN;
		if (annotation instanceof Secured secured) {
			rule = (secured.value().length == 0) ? constant(true) : anyOf(List.of(secured.value()));
			if (rule.authorities().size() < secured.value().length) {
				return rule.doubted("it repeats a name, so Spring Security fails each call");
			}
		}
		else if (annotation instanceof RolesAllowed roles) {
			rule = anyOf(Stream.of(roles.value()).map(this.setup.rolePrefix::concat).toList());
		}
		else if (annotation instanceof PermitAll || annotation instanceof DenyAll) {
			rule = constant(annotation instanceof PermitAll);
		}
		return (this.setup.doubt != null) ? rule.doubted(this.setup.doubt) : rule;
	}

	private static MethodRule constant(boolean granted) {
		return new MethodRule((caller, trial) -> Outcomes.of(granted), Set.of(), null);
	}

	private MethodRule anyOf(List<String> names) {
		Set<String> authorities = Set.copyOf(names);
		FixedHierarchy hierarchy = this.setup.fixedHierarchy;
		if (hierarchy != null) {
			FixedHierarchy.Names wanted = FixedHierarchy.Names.of(names.toArray(String[]::new));
			return new MethodRule((caller, trial) -> (caller != null) ? Outcomes.of(hierarchy.grants(caller, wanted))
					: Outcomes.ABORT, authorities, null);
		}
		AuthoritiesAuthorizationManager manager = new AuthoritiesAuthorizationManager();
		manager.setRoleHierarchy(this.setup.hierarchy);
		return new MethodRule(Part.asking((caller) -> manager.authorize(caller, authorities)), authorities, null);
	}

	private MethodRule expression(String text) {
		if (text.contains("${")) {
			return MethodRule.UNKNOWN.doubted("method security resolves no placeholder");
		}
		RuleUnderCheck found = new RuleUnderCheck(text, RuleSite.withAnyVariable("@PreAuthorize"));
		SpelExpression parsed = RuleParser.parse(found, this.context.getEnvironment(), PARSER);
		if (parsed == null) {
			return MethodRule.UNKNOWN.doubted("it cannot be parsed");
		}
		Part part = compile(parsed.getAST(), true, found);
		found.authorities.removeIf(String::isBlank);
		return new MethodRule(part, found.authorities, null);
	}

	private Part compile(SpelNode node, boolean whole, RuleUnderCheck found) {
		if (node instanceof OpAnd || node instanceof OpOr) {
			List<Part> parts = Syntax.operands(node).stream().map((each) -> compile(each, false, found)).toList();
			return (caller, trial) -> Outcomes.junction(node instanceof OpOr, parts,
					(part) -> part.foresee(caller, trial));
		}
		if (node instanceof OperatorNot) {
			Part operand = compile(node.getChild(0), false, found);
			return (caller, trial) -> operand.foresee(caller, trial).not();
		}
		if (node instanceof BooleanLiteral literal) {
			return constant(Boolean.TRUE.equals(literal.getLiteralValue().getValue())).part();
		}
		Part plain = plainTest(node, found);
		return (plain != null) ? plain : evaluated(node, whole);
	}

	// There is no call, and a plain manager asks for none.
	@SuppressWarnings("NullAway")
	private @Nullable Part plainTest(SpelNode node, RuleUnderCheck found) {
		RootFunction function = function(node);
		if (function == null) {
			return null;
		}
		Constants constants = new Constants(new RootModel(SecurityExpressionRoot.class, null),
				this.context.getBeanFactory(), found);
		String[] names = Syntax.children(node)
			.stream()
			.map(constants::text)
			.filter(Objects::nonNull)
			.toArray(String[]::new);
		List<String> authorities = Stream.of(names)
			.map((name) -> function.takesRoles() ? RolePrefix.add(name, this.setup.rolePrefix) : name)
			.toList();
		found.authorities.addAll(authorities);
		boolean takesOne = function == RootFunction.HAS_ROLE || function == RootFunction.HAS_AUTHORITY;
		boolean fits = takesOne ? names.length == 1 : function.takesNames() == (names.length > 0);
		if (!fits || names.length < node.getChildCount()
				|| !(this.setup.factory instanceof DefaultAuthorizationManagerFactory)) {
			return null;
		}
		try {
			AuthorizationManager<MethodInvocation> manager = function.manager(this.setup.factory,
					function.normalize(names, this.setup.rolePrefix));
			if (manager instanceof AuthorityAuthorizationManager && !this.setup.factoryIsBean) {
				return anyOf(authorities).part();
			}
			return RootFunction.readsCallerAlone(manager) ? Part.asking((caller) -> manager.authorize(caller, null))
					: null;
		}
		catch (IllegalArgumentException ex) {
			return null;
		}
	}

	private static @Nullable RootFunction function(SpelNode node) {
		if (node instanceof PropertyOrFieldReference property) {
			return RootFunction.asProperty(property.getName());
		}
		return (node instanceof MethodReference call) ? RootFunction.named(call.getName()) : null;
	}

	private Part evaluated(SpelNode node, boolean whole) {
		Expression expression = Syntax.expression(node);
		return (caller, trial) -> (trial == null) ? Outcomes.ANYTHING
				: RuleForecast.attempt(trial, caller, (request) -> {
					EvaluationContext context = this.setup.context(() -> Callers.require(caller), request);
					Object value = whole ? expression.getValue(context) : expression.getValue(context, Boolean.class);
					if (value == null) {
						// Spring takes a null for an abstention, and lets the call
						// through.
						return whole ? Outcomes.of(true) : Outcomes.ABORT;
					}
					if (value instanceof AuthorizationResult result) {
						return Outcomes.of(result.isGranted());
					}
					return (value instanceof Boolean granted) ? Outcomes.of(granted) : Outcomes.ANYTHING;
				});
	}

}
