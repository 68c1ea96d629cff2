package io.github.authorizerequest.internal.voting;

import java.util.Collections;

import io.github.authorizerequest.internal.expression.Callers;
import io.github.authorizerequest.internal.expression.Decider;
import io.github.authorizerequest.internal.expression.Evaluation;
import io.github.authorizerequest.internal.expression.Rule;

import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.Assert;

/**
 * Decides through the application's {@link AccessDecisionManager}.
 */
@SuppressWarnings("deprecation")
public final class VotingDecider implements Decider {

	private final AccessDecisionManager manager;

	// The sample attribute is shown to the manager, never evaluated.
	@SuppressWarnings("NullAway")
	public VotingDecider(AccessDecisionManager manager) {
		String name = "The AccessDecisionManager (" + manager.getClass().getName() + ")";
		Evaluation sample = new Evaluation(Rule.denying("denyAll"), Callers.ANONYMOUS,
				new RequestAuthorizationContext(null));
		Assert.state(manager.supports(new RuleAttribute(sample)),
				name + " does not support @AuthorizeRequest rules. Add the bean "
						+ "'authorizeRequestVoter' to its voters, or remove your manager to get the default one.");
		Assert.state(manager.supports(RequestAuthorizationContext.class), name
				+ " does not support RequestAuthorizationContext, the object that "
				+ "@AuthorizeRequest rules secure. Let each of its voters support that class, or remove your manager to get the default one.");
		this.manager = manager;
	}

	@Override
	public boolean grants(Evaluation evaluation) {
		this.manager.decide(evaluation.authentication(), evaluation.context(),
				Collections.singletonList(new RuleAttribute(evaluation)));
		return true;
	}

	@Override
	public boolean followsRule() {
		return this.manager.getClass() == AffirmativeBased.class
				&& ((AffirmativeBased) this.manager).getDecisionVoters().stream().allMatch(RuleVoter.class::isInstance);
	}

}
