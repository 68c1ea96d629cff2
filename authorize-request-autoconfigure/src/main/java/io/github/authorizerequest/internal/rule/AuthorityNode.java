package io.github.authorizerequest.internal.rule;

import java.util.List;

import org.springframework.expression.spel.SpelNode;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * A role or authority test under a hierarchy that cannot change.
 */
public final class AuthorityNode extends Node.Leaf {

	private final FixedHierarchy hierarchy;

	private final FixedHierarchy.Names wanted;

	private final AuthorizationResult denial;

	public AuthorityNode(SpelNode source, FixedHierarchy hierarchy, String[] wanted) {
		super(source);
		this.hierarchy = hierarchy;
		this.wanted = FixedHierarchy.Names.of(wanted);
		this.denial = new AuthorityAuthorizationDecision(false,
				List.copyOf(AuthorityUtils.createAuthorityList(wanted)));
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return this.hierarchy.grants(evaluation.authentication(), this.wanted) || evaluation.accept(this.denial);
	}

	@Override
	public boolean readsCallerAlone() {
		return true;
	}

}
