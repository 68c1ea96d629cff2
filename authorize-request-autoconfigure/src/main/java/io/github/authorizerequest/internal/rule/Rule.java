package io.github.authorizerequest.internal.rule;

import java.util.HashSet;
import java.util.Set;

/**
 * A checked, compiled rule. It is immutable.
 *
 * @param text the text, with its placeholders resolved
 * @param root the part that decides the whole
 * @param authorities the authorities that it names, with roles in their prefixed form
 * @param usesVariables whether it names a variable, and so fits only its own handler
 * @param readsCallerAlone the root's answer, kept since each request asks for it
 */
public record Rule(String text, Node root, Set<String> authorities, boolean usesVariables, boolean readsCallerAlone) {

	public Rule(String text, Node root, Set<String> authorities, boolean usesVariables) {
		this(text, root, authorities, usesVariables, root.readsCallerAlone());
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

	public boolean permitsAll() {
		return this.root.permitsAll();
	}

}
