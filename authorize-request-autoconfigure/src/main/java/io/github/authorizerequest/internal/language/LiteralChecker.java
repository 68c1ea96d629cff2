package io.github.authorizerequest.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.rule.IpRange;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.rule.SecuritySetup;
import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;

/**
 * Checks what the root's functions need: their beans, and the literals and constants that
 * they are given. A doubtful constant gets a warning where a literal is refused: its
 * value may come from configuration, and the rule works as it is written.
 */
final class LiteralChecker {

	private static final Pattern TEMPLATE = Pattern.compile("\\{[A-Za-z_]\\w*}");

	private final SecuritySetup setup;

	private final KnownNames known;

	private final Set<String> knownRoles;

	private final Map<String, String> hierarchyNames;

	LiteralChecker(SecuritySetup setup, KnownNames known) {
		this.setup = setup;
		this.known = known;
		this.knownRoles = known.prefixedRoles(setup.rolePrefix());
		this.hierarchyNames = known.hierarchyNames(setup.rolePrefix());
	}

	/**
	 * Checks that the beans behind a function, called with or without brackets, are
	 * there.
	 */
	void checkBeans(SpelNode node, RuleUnderCheck rule) {
		if (rule.isMethodSecurity) {
			return;
		}
		RootFunction function = RootFunction.of(node);
		String ambiguity = (function != null) ? this.setup.ambiguity(function) : null;
		if (node instanceof MethodReference call && call.getName().equals("hasPermission")) {
			ambiguity = this.setup.permissionsAmbiguity();
			if (this.setup.lacksPermissions()) {
				rule.warn(node, "there is no PermissionEvaluator bean, so hasPermission is false for everyone; "
						+ "declare the evaluator as a bean");
			}
		}
		if (ambiguity != null) {
			rule.refuse(node, ambiguity);
		}
	}

	void check(MethodReference call, Constants constants, RuleUnderCheck rule) {
		RootFunction function = RootFunction.of(call);
		if (function != null && function.takesNames()) {
			int problems = rule.problems.size();
			List<String> names = new ArrayList<>();
			for (SpelNode argument : Syntax.children(call)) {
				if (argument instanceof InlineList) {
					Syntax.children(argument).forEach((item) -> checkName(function, item, constants, rule));
				}
				else {
					Optional.ofNullable(checkName(function, argument, constants, rule)).ifPresent(names::add);
				}
			}
			if (rule.problems.size() == problems && names.size() == call.getChildCount()) {
				rule.fixedArguments.put(call, names);
				checkWithFactory(function, call, names, rule);
			}
		}
		else if (!rule.isMethodSecurity && call.getName().equals("hasIpAddress") && call.getChildCount() == 1) {
			String range = constants.text(call.getChild(0));
			if (range != null && IpRange.parse(range) != null) {
				rule.fixedArguments.put(call, List.of(range));
			}
			else if (range != null || call.getChild(0) instanceof Literal) {
				refuseIfLiteral(call.getChild(0), "not an IP address or range, such as '10.0.0.0/8' or '::1'", rule);
			}
		}
	}

	/**
	 * Returns the name, if it is fixed and usable.
	 */
	private @Nullable String checkName(RootFunction function, SpelNode node, Constants constants, RuleUnderCheck rule) {
		String name = constants.text(node);
		if (node instanceof PropertyOrFieldReference property && property.getName().equals("admin")) {
			rule.refuse(node, "without quotes this is Spring's constant 'administration'; did you mean 'admin'?");
		}
		else if (node instanceof NullLiteral || (name != null && name.isBlank())) {
			refuseIfLiteral(node, "the name is empty", rule);
		}
		else if (name != null && rule.isMethodSecurity && name.contains("${")) {
			refuseIfLiteral(node, "method security resolves no placeholder, so this text is the name", rule);
		}
		else if (name != null && name.contains("{") && TEMPLATE.matcher(name).find()) {
			refuseIfLiteral(node, "unresolved template: only a rule on an annotation of your own has templates", rule);
		}
		else if (name != null) {
			// A directory's group name, such as cn=a,ou=b, has commas by right.
			if (name.contains(",") && !name.contains("=")) {
				String message = "'" + name
						+ "' is one name, commas included; for several, give each its own quotes or "
						+ "add .split(',')";
				if (rule.isMethodSecurity && function != RootFunction.HAS_AUTHORITY) {
					rule.refuse(node, message);
					return null;
				}
				rule.warn(node, message);
			}
			checkKnown(function, node, name, rule);
			return name;
		}
		return null;
	}

	private void checkKnown(RootFunction function, SpelNode node, String name, RuleUnderCheck rule) {
		String subject = (node instanceof Literal) ? "" : "'" + name + "' is ";
		boolean isRole = function.takesRoles();
		String authority = isRole ? RolePrefix.add(name, this.setup.rolePrefix()) : name;
		rule.authorities.add(authority);
		Set<String> declared = isRole ? this.known.roles() : this.known.authorities();
		if (!declared.isEmpty() && !this.knownRoles.contains(authority) && (isRole || !declared.contains(name))) {
			String message = subject + "not in authorize-request.known-" + (isRole ? "roles" : "authorities")
					+ Suggestions.didYouMean(name, declared);
			// A finding can be accepted, unlike a refusal to start.
			if (node instanceof Literal || rule.isMethodSecurity) {
				rule.refuse(node, message);
			}
			else {
				rule.warn(node, message);
			}
		}
		String inHierarchy = this.hierarchyNames.getOrDefault(name, authority);
		if (!inHierarchy.equals(authority) && !this.hierarchyNames.containsValue(authority)) {
			rule.warn(node, "in authorize-request.role-hierarchy this name is the " + (isRole ? "authority " : "role ")
					+ inHierarchy
					+ ", so the hierarchy does not apply to this test. A name there is an authority if it is in "
					+ "authorize-request.known-authorities and not in known-roles");
		}
	}

	private static void refuseIfLiteral(SpelNode node, String message, RuleUnderCheck rule) {
		if (node instanceof Literal) {
			rule.refuse(node, message);
		}
		else {
			rule.warn(node, message);
		}
	}

	/**
	 * Spring rejects some lists, such as an empty one or one with a repeat, on each
	 * request.
	 */
	private void checkWithFactory(RootFunction function, MethodReference call, List<String> names,
			RuleUnderCheck rule) {
		if (this.setup.factoryIsSprings()) {
			try {
				this.setup.manager(function, names.toArray(String[]::new));
			}
			catch (IllegalArgumentException ex) {
				rule.refuse(call, "Spring Security rejects these arguments: " + ex.getMessage());
			}
		}
	}

}
