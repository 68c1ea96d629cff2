package io.github.authorizerequest.internal.language;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.springframework.expression.spel.SpelNode;

/**
 * What checking one rule has found so far.
 */
public final class RuleUnderCheck {

	public final Set<String> authorities = new HashSet<>();

	final List<Problem> problems = new ArrayList<>();

	final List<Problem> warnings = new ArrayList<>();

	/** The checked arguments of each call of a root function, where all are fixed. */
	final Map<SpelNode, List<String>> fixedArguments = new IdentityHashMap<>();

	final RuleSite site;

	/**
	 * Whether Spring's method security evaluates the text, so that only what is wrong
	 * there too is a problem.
	 */
	boolean isMethodSecurity;

	/**
	 * Whether the text passes a limit of ours, so that its other problems are in doubt.
	 */
	boolean isBeyondLimits;

	String text;

	boolean usesVariables;

	public RuleUnderCheck(String text, RuleSite site) {
		this.text = text;
		this.site = site;
	}

	void refuse(SpelNode node, String message) {
		refuse(node.getStartPosition(), node.getEndPosition(), message);
	}

	void refuse(int start, int end, String message) {
		this.problems.add(at(start, end, message));
	}

	/**
	 * Refuses what Spring itself could evaluate.
	 */
	void refuseByLimit(int start, int end, String message) {
		this.isBeyondLimits = true;
		refuse(start, end, message);
	}

	void warn(SpelNode node, String message) {
		this.warnings.add(at(node.getStartPosition(), node.getEndPosition(), message));
	}

	private Problem at(int start, int end, String message) {
		int from = Math.max(0, Math.min(start, this.text.length()));
		return new Problem(this.site.describe(), this.text, from, Math.max(end, from + 1), message);
	}

}
