package io.github.authorizerequest.internal.reading;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.OwnCodeRunner;
import io.github.authorizerequest.internal.language.Constants;
import io.github.authorizerequest.internal.language.RootModel;
import io.github.authorizerequest.internal.language.RuleParser;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.language.RuleUnderCheck;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.BooleanLiteral;
import org.springframework.expression.spel.ast.Elvis;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.Ternary;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.security.access.expression.SecurityExpressionRoot;
import org.springframework.util.StringUtils;

/**
 * Turns the text of one expression into a formula.
 *
 * @param text the expression
 * @param context the context in which its constants are found
 * @param functions the meaning of {@code hasRole} and its kin, where it is known
 * @param tests how to try any other part, given whether it is the whole expression
 */
record ExpressionWalk(String text, ConfigurableApplicationContext context,
		BiFunction<RootFunction, String[], @Nullable Formula> functions,
		BiFunction<SpelExpression, Boolean, OwnCodeRunner.Test> tests) {

	Formula formula() {
		// Our rules have had their placeholders resolved, and Spring resolves none.
		SpelExpression parsed = this.text.contains("${") ? null
				: RuleParser.parse(underCheck(), this.context.getEnvironment(), Syntax.PARSER);
		return (parsed != null) ? walk(parsed.getAST(), 0, this.text.length())
				: new Unknown(Unknown.Kind.UNREADABLE, "(" + this.text + ")", "cannot be parsed", null);
	}

	private RuleUnderCheck underCheck() {
		return new RuleUnderCheck(this.text, RuleSite.withAnyVariable("an expression"));
	}

	/**
	 * An operator knows its own place in the text, and its operands lie on either side.
	 */
	private Formula walk(SpelNode node, int from, int to) {
		if (node instanceof OpAnd || node instanceof OpOr) {
			Deque<Formula> parts = new ArrayDeque<>();
			SpelNode left = node;
			int end = to;
			for (; left.getClass() == node.getClass(); left = left.getChild(0)) {
				parts.addFirst(walk(left.getChild(1), left.getEndPosition(), end));
				end = left.getStartPosition();
			}
			parts.addFirst(walk(left, from, end));
			return (node instanceof OpAnd) ? new And(List.copyOf(parts)) : new Or(List.copyOf(parts));
		}
		if (node instanceof OperatorNot) {
			return new Not(walk(node.getChild(0), node.getEndPosition(), to));
		}
		if (node instanceof BooleanLiteral literal) {
			return Formula.of(Boolean.TRUE.equals(literal.getLiteralValue().getValue()));
		}
		Formula known = function(node);
		return (known != null) ? known : unknown(node, from, to);
	}

	private @Nullable Formula function(SpelNode node) {
		RootFunction function = RootFunction.of(node);
		if (function == null) {
			return null;
		}
		Syntax.children(node).forEach(this::createBeanOf);
		Constants constants = new Constants(new RootModel(SecurityExpressionRoot.class, null),
				this.context.getBeanFactory(), underCheck());
		String[] names = Syntax.children(node).stream().map(constants::text).toArray(String[]::new);
		boolean takesOne = function == RootFunction.HAS_ROLE || function == RootFunction.HAS_AUTHORITY;
		boolean fits = takesOne ? names.length == 1 : function.takesNames() == (names.length > 0);
		try {
			return (fits && Stream.of(names).allMatch(StringUtils::hasText)) ? this.functions.apply(function, names)
					: null;
		}
		catch (IllegalArgumentException ex) {
			// Spring rejects these names on each request too.
			return null;
		}
	}

	// A lazy bean's constant must read the same before and after the first request.
	private void createBeanOf(SpelNode argument) {
		if (argument.getChildCount() == 2 && argument.getChild(0) instanceof BeanReference bean
				&& argument.getChild(1) instanceof PropertyOrFieldReference && this.context.containsBean(bean.getName())
				&& this.context.isSingleton(bean.getName())) {
			this.context.getBean(bean.getName());
		}
	}

	private Formula unknown(SpelNode node, int from, int to) {
		String source = withoutStrayBrackets(this.text.substring(from, to).strip());
		boolean loose = (node instanceof Ternary || node instanceof Elvis) && !source.startsWith("(");
		String name = loose ? "(" + source + ")" : source;
		String variable = variable(node);
		if (variable != null) {
			return new Unknown(Unknown.Kind.VARIABLE, name, "reads the variable " + variable, null);
		}
		boolean bean = callsBean(node);
		return new Unknown(bean ? Unknown.Kind.BEAN : Unknown.Kind.EXPRESSION, name,
				bean ? "calls a bean" : "needs a real caller or request",
				this.tests.apply(Syntax.expression(node), to - from == this.text.length()));
	}

	private static boolean callsBean(SpelNode node) {
		return node instanceof BeanReference || Syntax.operands(node).stream().anyMatch(ExpressionWalk::callsBean);
	}

	private static @Nullable String variable(SpelNode node) {
		if ((node instanceof VariableReference variable && !Syntax.isBuiltIn(variable))
				|| (node instanceof PropertyOrFieldReference property && property.getName().equals("this"))) {
			return node.toStringAST();
		}
		return Syntax.operands(node)
			.stream()
			.map(ExpressionWalk::variable)
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

	/**
	 * Drops the brackets of the groups that begin or end with this part.
	 */
	private static String withoutStrayBrackets(String part) {
		String bare = part.replaceAll("'[^']*'|\"[^\"]*\"", "");
		int open = StringUtils.countOccurrencesOf(bare, "(") - StringUtils.countOccurrencesOf(bare, ")");
		return part.replaceFirst((open > 0) ? "^(\\(\\s*){" + open + "}" : "(\\s*\\)){" + -open + "}$", "");
	}

}
