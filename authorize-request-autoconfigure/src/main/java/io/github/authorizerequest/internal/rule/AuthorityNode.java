package io.github.authorizerequest.internal.rule;

import java.util.Collection;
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
public final class AuthorityNode extends Node.Leaf {

	private static final int SHORT_LIST = 8;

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
		return heldBy(evaluation.authentication()) || evaluation.accept(this.denial);
	}

	@Override
	public boolean readsCallerAlone() {
		return true;
	}

	@Override
	public Outcomes foresee(Authentication caller) {
		return Outcomes.of(heldBy(caller));
	}

	private boolean heldBy(Authentication caller) {
		Collection<? extends GrantedAuthority> held = caller.getAuthorities();
		// An unmodifiable list's iterator costs more than the look-ups do, so a short
		// list is read in place, and anything else is copied in one go.
		if (held.size() <= SHORT_LIST && held instanceof List<? extends GrantedAuthority> list) {
			for (int i = 0, size = list.size(); i < size; i++) {
				if (suffices(list.get(i))) {
					return true;
				}
			}
			return false;
		}
		for (Object authority : held.toArray()) {
			if (suffices((GrantedAuthority) authority)) {
				return true;
			}
		}
		return false;
	}

	private boolean suffices(GrantedAuthority authority) {
		return this.hierarchy.reaches(authority.getAuthority(), this.wanted);
	}

}
