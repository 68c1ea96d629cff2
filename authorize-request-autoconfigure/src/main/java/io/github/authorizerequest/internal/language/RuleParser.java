package io.github.authorizerequest.internal.language;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.Environment;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.ExpressionParser;
import org.springframework.expression.spel.SpelMessage;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.SpelParseException;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.util.StringUtils;

/**
 * Resolves placeholders and parses, within limits of length and depth that keep any later
 * step from overflowing the stack.
 */
public final class RuleParser {

	private static final int MAX_LENGTH = 10_000;

	private static final int MAX_DEPTH = 100;

	private static final String TOO_DEEP = "the rule is more than " + MAX_DEPTH
			+ " levels deep; move the logic into a bean";

	private RuleParser() {
	}

	public static @Nullable SpelExpression parse(RuleUnderCheck rule, Environment properties, ExpressionParser parser) {
		if (!fits(rule) || !resolvePlaceholders(rule, properties) || !fits(rule)) {
			return null;
		}
		if (rule.text.isBlank()) {
			rule.problems
				.add(new Problem(rule.site.describe(), "", "the rule is blank; write permitAll for a public handler"));
			return null;
		}
		int tooDeepAt = tooDeepAt(rule.text);
		if (tooDeepAt != -1) {
			rule.refuseByLimit(tooDeepAt, tooDeepAt, TOO_DEEP);
			return null;
		}
		try {
			if (!(parser.parseExpression(rule.text) instanceof SpelExpression expression)) {
				rule.refuseByLimit(0, rule.text.length(),
						"the SecurityExpressionHandler's parser does not give SpEL, so the rule cannot be checked");
				return null;
			}
			return isShallow(expression.getAST(), 1, rule) ? expression : null;
		}
		catch (ExpressionException ex) {
			// For an unsupported character alone, Spring gives the position after it.
			boolean after = ex instanceof SpelParseException spel
					&& spel.getMessageCode() == SpelMessage.UNSUPPORTED_CHARACTER;
			rule.refuse(ex.getPosition() - (after ? 1 : 0), 0,
					"bad syntax: " + ex.getSimpleMessage().replaceFirst("^EL\\d+E: ", ""));
		}
		catch (IllegalStateException | IllegalArgumentException ex) {
			rule.refuse(0, rule.text.length(), "bad syntax: " + ex.getMessage());
		}
		return null;
	}

	private static boolean fits(RuleUnderCheck rule) {
		if (rule.text.length() > MAX_LENGTH) {
			rule.refuseByLimit(MAX_LENGTH, 0, "the rule is longer than 10,000 characters; move the logic into a bean");
			return false;
		}
		return true;
	}

	private static boolean resolvePlaceholders(RuleUnderCheck rule, Environment properties) {
		int start = rule.text.indexOf("${");
		if (start == -1 || rule.isMethodSecurity) {
			return true;
		}
		if (StringUtils.countOccurrencesOf(rule.text, "${") > MAX_DEPTH
				&& tooDeepAt(rule.text.replaceAll("['\"]", " ")) != -1) {
			rule.refuse(start, start, TOO_DEEP);
			return false;
		}
		try {
			rule.text = PropertyLists.resolve(rule.text, properties);
			MatchResult list = PropertyLists.unsplit(rule.text, properties).orElse(null);
			if (list != null) {
				rule.refuse(list.start(), list.end(), list.group(1)
						+ " is a list, which a placeholder does not read; write '" + list.group() + "'.split(',')");
				return false;
			}
			rule.text = properties.resolveRequiredPlaceholders(rule.text);
		}
		catch (IllegalArgumentException ex) {
			Matcher name = Pattern.compile("placeholder '([^']*)'").matcher(String.valueOf(ex.getMessage()));
			start = name.find() ? Math.max(start, rule.text.indexOf("${" + name.group(1) + "}")) : start;
			rule.refuse(start, rule.text.indexOf('}', start) + 1,
					"unresolved placeholder: " + String.valueOf(ex.getMessage()).replaceFirst("(?s) in value .*", ""));
			return false;
		}
		int unclosed = rule.text.indexOf("${");
		if (unclosed != -1 && rule.text.indexOf('}', unclosed) == -1) {
			rule.refuse(unclosed, unclosed + 2, "unresolved placeholder: it has no closing brace");
			return false;
		}
		return true;
	}

	/**
	 * Finds where Spring's parser would recurse too far: it does so for each open
	 * bracket, each prefix operator in a row, and each conditional or assignment in a
	 * chain.
	 */
	private static int tooDeepAt(String text) {
		Deque<Integer> outer = new ArrayDeque<>();
		int depth = 0;
		int prefixes = 0;
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if ("!-+".indexOf(c) != -1) {
				prefixes++;
			}
			else if (text.regionMatches(true, i, "not", 0, 3)) {
				prefixes++;
				i += 2;
			}
			else if (!Character.isWhitespace(c)) {
				if (c == '\'' || c == '"') {
					i = Math.max(i, text.indexOf(c, i + 1));
				}
				else if ("([{".indexOf(c) != -1) {
					outer.push(depth);
					depth += prefixes + 1;
				}
				else if (")]}".indexOf(c) != -1 && !outer.isEmpty()) {
					depth = outer.pop();
				}
				else if (c == ',' && !outer.isEmpty()) {
					depth = outer.element() + 1;
				}
				else if (c == '?' && !text.startsWith("?.", i) && !text.startsWith("?[", i)) {
					depth++;
				}
				prefixes = 0;
			}
			if (depth + prefixes > MAX_DEPTH) {
				return i;
			}
		}
		return -1;
	}

	private static boolean isShallow(SpelNode node, int depth, RuleUnderCheck rule) {
		if (depth > MAX_DEPTH && node.getChildCount() > 0) {
			rule.refuseByLimit(node.getStartPosition(), node.getEndPosition(), TOO_DEEP);
			return false;
		}
		for (SpelNode operand : Syntax.operands(node)) {
			if (!isShallow(operand, depth + 1, rule)) {
				return false;
			}
		}
		return true;
	}

}
