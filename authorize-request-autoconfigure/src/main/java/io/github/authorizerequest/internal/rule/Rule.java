package io.github.authorizerequest.internal.rule;

import java.util.HashSet;
import java.util.Set;

/**
 * A checked, compiled rule. It is immutable.
 */
public final class Rule {

	private final String text;

	private final Node root;

	private final Set<String> authorities;

	private final boolean usesVariables;

	private final boolean readsCallerAlone;

	public Rule(String text, Node root, Set<String> authorities, boolean usesVariables) {
		this.text = text;
		this.root = root;
		this.authorities = authorities;
		this.usesVariables = usesVariables;
		this.readsCallerAlone = root.readsCallerAlone();
	}

	/**
	 * A rule that nobody passes, in the place of one that cannot be enforced.
	 */
	public static Rule denying(String text) {
		return new Rule(text, new Node.Constant(false), Set.of(), false);
	}

	public Rule and(Rule other) {
		Set<String> both = new HashSet<>(this.authorities);
		both.addAll(other.authorities);
		return new Rule("(" + this.text + ") and (" + other.text + ")", new Node.Junction(false, this.root, other.root),
				both, this.usesVariables || other.usesVariables);
	}

	public String text() {
		return this.text;
	}

	/**
	 * The authorities that the rule names, with roles in their prefixed form.
	 */
	public Set<String> authorities() {
		return this.authorities;
	}

	public boolean usesVariables() {
		return this.usesVariables;
	}

	public boolean readsCallerAlone() {
		return this.readsCallerAlone;
	}

	public boolean permitsAll() {
		return this.root instanceof Node.Constant constant && constant.value();
	}

	public Node root() {
		return this.root;
	}

}
