package io.github.authorizerequest.internal.expression;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;

/**
 * Checks the literal arguments of the root's role, authority and address functions.
 */
final class LiteralChecker {

	private static final Pattern TEMPLATE = Pattern.compile("\\{[A-Za-z_]\\w*}");

	private final SecuritySetup setup;

	private final KnownNames known;

	private final Set<String> knownRoles;

	LiteralChecker(SecuritySetup setup, KnownNames known) {
		this.setup = setup;
		this.known = known;
		this.knownRoles = known.prefixedRoles(setup.rolePrefix());
	}

	void check(MethodReference call, Findings rule) {
		RootFunction function = RootFunction.named(call.getName());
		if (function != null && function.takesNames()) {
			int problems = rule.problems.size();
			for (SpelNode argument : Syntax.children(call)) {
				for (SpelNode name : (argument instanceof InlineList) ? Syntax.children(argument) : List.of(argument)) {
					checkName(function, name, rule);
				}
			}
			if (rule.problems.size() == problems) {
				checkWithFactory(function, call, rule);
			}
		}
		else if (call.getName().equals("hasIpAddress") && call.getChildCount() == 1
				&& call.getChild(0) instanceof Literal literal) {
			String range = Syntax.string(literal);
			if (range == null || IpRange.parse(range) == null) {
				rule.refuse(literal, "not an IP address or range, such as '10.0.0.0/8' or '::1'");
			}
		}
	}

	private void checkName(RootFunction function, SpelNode node, Findings rule) {
		String name = Syntax.string(node);
		if (node instanceof PropertyOrFieldReference property && property.getName().equals("admin")) {
			rule.refuse(node, "without quotes this is Spring's constant 'administration'; did you mean 'admin'?");
		}
		else if (node instanceof NullLiteral || (name != null && name.isBlank())) {
			rule.refuse(node, "the name is empty");
		}
		else if (name != null && name.contains("{") && TEMPLATE.matcher(name).find()) {
			rule.refuse(node, "unresolved template: only a rule on an annotation of your own has templates");
		}
		else if (name != null && function.takesRoles()) {
			String role = KnownNames.prefixed(name, this.setup.rolePrefix());
			rule.authorities.add(role);
			if (!this.knownRoles.isEmpty() && !this.knownRoles.contains(role)) {
				rule.refuse(node,
						"not in authorize-request.known-roles" + Suggestions.didYouMean(name, this.known.roles()));
			}
		}
		else if (name != null) {
			rule.authorities.add(name);
			Set<String> authorities = this.known.authorities();
			if (!authorities.isEmpty() && !authorities.contains(name) && !this.knownRoles.contains(name)) {
				rule.refuse(node,
						"not in authorize-request.known-authorities" + Suggestions.didYouMean(name, authorities));
			}
		}
	}

	/**
	 * Spring rejects some lists, such as an empty one or one with a repeat, on each
	 * request.
	 */
	private void checkWithFactory(RootFunction function, MethodReference call, Findings rule) {
		String[] names = Syntax.strings(call);
		if (names != null && this.setup.factoryIsSprings()) {
			try {
				this.setup.manager(function, names);
			}
			catch (IllegalArgumentException ex) {
				rule.refuse(call, "Spring Security rejects these arguments: " + ex.getMessage());
			}
		}
	}

}
