package io.github.authorizerequest.internal.language;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.Node;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.SecuritySetup;
import io.github.authorizerequest.internal.rule.Syntax;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.expression.ExpressionParser;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * The way from text to a rule: parse, check, compile. It looks for the application's
 * security beans on first use, so that any of them may depend on it.
 */
public final class RuleLanguage {

	private static final Log logger = LogFactory.getLog(RuleLanguage.class);

	private final Set<String> warned = ConcurrentHashMap.newKeySet();

	private final KnownNames known;

	private final Supplier<HttpServletRequest> blankRequest;

	private final Supplier<SecuritySetup> setup;

	private final Supplier<RootModel> root;

	private final Supplier<LiteralChecker> literals;

	/** Null once the first rule that tests a role or an authority has run it. */
	private final AtomicReference<@Nullable Runnable> hierarchyCheck;

	public RuleLanguage(ListableBeanFactory beans, KnownNames known, Supplier<HttpServletRequest> blankRequest) {
		this.known = known;
		this.blankRequest = blankRequest;
		this.setup = SingletonSupplier.of(() -> new SecuritySetup(beans));
		this.root = SingletonSupplier.of(() -> RootModel.of(this.setup.get(), blankRequest));
		this.literals = SingletonSupplier.of(() -> new LiteralChecker(this.setup.get(), known));
		this.hierarchyCheck = new AtomicReference<>(() -> LostHierarchy.check(beans, this.setup.get(), blankRequest));
	}

	/**
	 * The roles, in their prefixed form, and the authorities that the properties name,
	 * the hierarchy included.
	 */
	public Set<String> knownAuthorities() {
		Set<String> all = new HashSet<>(this.known.prefixedRoles(this.setup.get().rolePrefix()));
		all.addAll(this.known.authorities());
		all.addAll(this.known.hierarchyNames(this.setup.get().rolePrefix()).values());
		return all;
	}

	/**
	 * Whether the parts of a rule that read only the caller leave a way in for one who
	 * has not logged in.
	 */
	public boolean mayPassAnonymously(Rule rule) {
		RequestAuthorizationContext request = new RequestAuthorizationContext(this.blankRequest.get());
		return rule.root().testCaller(new Evaluation(rule, Callers.ANONYMOUS, request)).mayPass();
	}

	/**
	 * Whether an expression handler of the application's evaluates rules.
	 */
	public boolean hasOwnHandler() {
		return this.setup.get().handler() != null;
	}

	/**
	 * Compiles a rule against the beans and properties of a context. If there are
	 * problems, it adds them all and returns a rule that denies.
	 */
	public Rule compile(String text, RuleSite site, ConfigurableApplicationContext context,
			Collection<Problem> problems) {
		RuleUnderCheck rule = new RuleUnderCheck(text, site);
		SpelExpression expression = check(rule, context);
		if (expression == null || !rule.problems.isEmpty()) {
			problems.addAll(rule.problems);
			return Rule.denying(rule.text);
		}
		rule.warnings.forEach(this::warnOnce);
		if (!rule.authorities.isEmpty()) {
			Optional.ofNullable(this.hierarchyCheck.getAndSet(null)).ifPresent(Runnable::run);
		}
		Node compiled = new RuleCompiler(this.setup.get(), context.getBeanFactory(), rule.fixedArguments)
			.compile(expression);
		return new Rule(rule.text, compiled, rule.authorities, rule.usesVariables);
	}

	/**
	 * Returns what start-up would refuse or warn of, were the text a rule.
	 */
	public List<Problem> review(String text, RuleSite site, ConfigurableApplicationContext context) {
		RuleUnderCheck rule = new RuleUnderCheck(text, site);
		check(rule, context);
		return Stream.concat(rule.problems.stream(), rule.warnings.stream()).toList();
	}

	/**
	 * Returns what is wrong with an expression of method security as Spring evaluates it.
	 * What only a rule of ours may not do is left out, and so is what is merely unlikely.
	 */
	public List<Problem> faultsUnderMethodSecurity(String text, RuleSite site, RootModel root, ExpressionParser parser,
			ConfigurableApplicationContext context) {
		RuleUnderCheck rule = new RuleUnderCheck(text, site);
		rule.isMethodSecurity = true;
		SpelExpression expression = RuleParser.parse(rule, context.getEnvironment(), parser);
		if (expression != null) {
			new RuleChecker(root, this.literals.get(), context.getBeanFactory(), rule).check(expression.getAST());
		}
		return rule.isBeyondLimits ? List.of() : rule.problems;
	}

	private @Nullable SpelExpression check(RuleUnderCheck rule, ConfigurableApplicationContext context) {
		SecuritySetup setup = this.setup.get();
		SecurityExpressionHandler<RequestAuthorizationContext> handler = setup.handler();
		SpelExpression expression = RuleParser.parse(rule, context.getEnvironment(),
				(handler != null) ? handler.getExpressionParser() : Syntax.PARSER);
		String ambiguity = setup.handlerAmbiguity();
		if (ambiguity != null) {
			rule.refuse(0, rule.text.length(), ambiguity);
		}
		else if (expression != null) {
			new RuleChecker(this.root.get(), this.literals.get(), context.getBeanFactory(), rule)
				.check(expression.getAST());
		}
		return expression;
	}

	/**
	 * One cause may show in a thousand rules, so only its first place is named.
	 */
	private void warnOnce(Problem warning) {

		if (this.warned.add(warning.marked() + warning.message())) {
			logger.warn(
					"Check the rule of " + LogText.of(warning.subject()) + ", and any like it:\n" + warning.describe());
		}
	}

	/**
	 * The beans that give rules their meaning.
	 */
	public SecuritySetup setup() {
		return this.setup.get();
	}

}
