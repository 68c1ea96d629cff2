package io.github.authorizerequest.internal.expression;

import java.util.List;

import org.springframework.expression.spel.SpelNode;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * A role or authority test under a hierarchy that cannot change.
 */
final class AuthorityNode extends Node.Leaf {

	private final FixedHierarchy hierarchy;

	private final String[] wanted;

	private final AuthorizationResult denial;

	AuthorityNode(SpelNode source, FixedHierarchy hierarchy, String[] wanted) {
		super(source);
		this.hierarchy = hierarchy;
		this.wanted = wanted;
		this.denial = new AuthorityAuthorizationDecision(false,
				List.copyOf(AuthorityUtils.createAuthorityList(wanted)));
	}

	@Override
	boolean passes(Evaluation evaluation) {
		return heldBy(evaluation.authentication()) || evaluation.accept(this.denial);
	}

	@Override
	public Outcomes foresee(Authentication caller) {
		return Outcomes.of(heldBy(caller));
	}

	private boolean heldBy(Authentication caller) {
		for (GrantedAuthority authority : caller.getAuthorities()) {
			if (this.hierarchy.reaches(authority.getAuthority(), this.wanted)) {
				return true;
			}
		}
		return false;
	}

}
