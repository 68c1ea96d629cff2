package io.github.authorizerequest.internal.voting;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.DecisionStrategy;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.vote.AbstractAccessDecisionManager;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Decides through the application's {@link AccessDecisionManager}. That may outvote a
 * rule, but one that never asks our voter grants nothing.
 */
@SuppressWarnings("deprecation")
public final class VotingStrategy implements DecisionStrategy {

	private static final Log logger = LogFactory.getLog(VotingStrategy.class);

	private final AccessDecisionManager manager;

	private final boolean followsRule;

	private final Supplier<HttpServletRequest> sampleRequest;

	private final Supplier<Trial> trial = SingletonSupplier.of(this::runTrial);

	private final Supplier<Boolean> mayGrantUnasked = SingletonSupplier.of(this::asksOnOtherOccasions);

	public VotingStrategy(AccessDecisionManager manager, Supplier<HttpServletRequest> sampleRequest) {
		this.manager = manager;
		this.followsRule = manager.getClass() == AffirmativeBased.class
				&& ((AffirmativeBased) manager).getDecisionVoters().stream().allMatch(RuleVoter.class::isInstance);
		this.sampleRequest = sampleRequest;
		if (!manager.supports(sample(Callers.ANONYMOUS)) || (!holdsOurVoter() && failsTrial())) {
			throw new UnfitManagerException(name() + " does not support @AuthorizeRequest rules: it never asks their "
					+ "voter. Add the bean 'authorizeRequestVoter' to its voters, or remove your manager to get the default one.");
		}
		if (!manager.supports(RequestAuthorizationContext.class)) {
			throw new UnfitManagerException(name() + " does not support RequestAuthorizationContext, the object that "
					+ "@AuthorizeRequest rules secure. Let each of its voters support that class, or remove your manager to get the default one.");
		}
		if (!this.followsRule) {
			warnIfOutvoted();
		}
	}

	@Override
	public boolean grants(Evaluation evaluation) {
		RuleAttribute rule = new RuleAttribute(evaluation);
		rule.unopposed = this.followsRule;
		decide(rule);
		return rule.voted || this.mayGrantUnasked.get();
	}

	@Override
	public boolean followsRule() {
		return this.followsRule;
	}

	private void decide(RuleAttribute rule) {
		this.manager.decide(rule.evaluation.authentication(), rule.evaluation.context(),
				Collections.singletonList(rule));
	}

	/**
	 * What a voter claims to support proves nothing, so this sees whether the question
	 * reaches ours, through whatever wraps it.
	 */
	private boolean holdsOurVoter() {
		RuleAttribute rule = sample(Callers.ANONYMOUS);
		this.manager.supports(rule);
		if (this.manager instanceof AbstractAccessDecisionManager voting) {
			voting.getDecisionVoters().forEach((voter) -> voter.supports(rule));
		}
		return rule.shown;
	}

	/**
	 * A manager that hides its voters may have denied the trial's callers for reasons of
	 * its own, and ask about others.
	 */
	private boolean failsTrial() {
		Trial result = this.trial.get();
		return result == Trial.GRANTED_UNASKED
				|| (result == Trial.DENIED_UNASKED && this.manager instanceof AbstractAccessDecisionManager);
	}

	/**
	 * Tells a manager that stops at the first voter who grants from one that ignores
	 * rules.
	 */
	private boolean asksOnOtherOccasions() {
		if ((this.manager.getClass() == AffirmativeBased.class && holdsOurVoter()) || this.trial.get() == Trial.ASKED) {
			return true;
		}
		logger.error(name() + " granted a rule without asking the bean 'authorizeRequestVoter', and does not ask it "
				+ "about a caller without authorities either. Each such request is denied.");
		return false;
	}

	/**
	 * Puts {@code denyAll} to the manager, for callers whom nothing should single out.
	 */
	private Trial runTrial() {
		Trial result = Trial.DENIED_UNASKED;
		for (Authentication caller : trialCallers()) {
			RuleAttribute rule = sample(caller);
			try {
				decide(rule);
				result = Trial.GRANTED_UNASKED;
			}
			catch (RuntimeException ex) {
				logger.trace("The manager denied a trial", ex);
			}
			if (rule.voted) {
				return Trial.ASKED;
			}
		}
		return result;
	}

	/**
	 * Outvoting is the application's right, but a voter that grants everyone was more
	 * likely written for something else, and collected by type.
	 */
	private void warnIfOutvoted() {
		for (Authentication caller : trialCallers()) {
			try {
				decide(sample(caller));
			}
			catch (Throwable ex) {
				// A voter may fail in any way on a request that nobody has made.
				logger.trace("The manager denied a trial", ex);
				continue;
			}
			logger.warn(name() + " granted the rule denyAll to "
					+ ((caller == Callers.ANONYMOUS) ? "an anonymous caller" : "a caller without authorities")
					+ " in a trial, so @AuthorizeRequest rules may keep nobody out. Look for a voter that grants "
					+ "where it should abstain." + UnfitManagerException.KEEP_BOTH);
			return;
		}
	}

	private static List<Authentication> trialCallers() {
		return List.of(Callers.ANONYMOUS,
				UsernamePasswordAuthenticationToken.authenticated("authorize-request-trial", null, List.of()));
	}

	private RuleAttribute sample(Authentication caller) {
		return new RuleAttribute(new Evaluation(Rule.denying("denyAll"), caller,
				new RequestAuthorizationContext(this.sampleRequest.get())));
	}

	private String name() {
		return "The AccessDecisionManager (" + this.manager.getClass().getName() + ")";
	}

	private enum Trial {

		ASKED, GRANTED_UNASKED, DENIED_UNASKED

	}

}
