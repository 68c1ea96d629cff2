package io.github.authorizerequest.internal.voting;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.language.StartupFailure;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.DecisionStrategy;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.vote.AbstractAccessDecisionManager;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * Decides through the application's {@link AccessDecisionManager}. That may outvote a
 * rule, but one that never asks our voter grants nothing.
 */
@SuppressWarnings("deprecation")
public final class VotingStrategy implements DecisionStrategy {

	/** The name of the bean that decides rules, whatever other managers there are. */
	public static final String MANAGER_BEAN = "authorizeRequestAccessDecisionManager";

	private static final String KEEP_BOTH = """


			To keep a manager for something else, such as @Secured, give rules one of their own under this name:

			    @Bean
			    @Fallback
			    AccessDecisionManager %s(
			            @Qualifier("authorizeRequestVoter") AccessDecisionVoter<?> rules) {
			        return new AffirmativeBased(List.of(rules));
			    }""".formatted(MANAGER_BEAN);

	private static final Log logger = LogFactory.getLog(VotingStrategy.class);

	private final AccessDecisionManager manager;

	private final boolean followsRule;

	private final Supplier<HttpServletRequest> sampleRequest;

	/**
	 * True of a manager that stops at the first voter who grants, and false of one that
	 * ignores rules.
	 */
	private final boolean mayGrantUnasked;

	private final AtomicBoolean reported = new AtomicBoolean();

	public VotingStrategy(AccessDecisionManager manager, Supplier<HttpServletRequest> sampleRequest) {
		this.manager = manager;
		this.followsRule = manager.getClass() == AffirmativeBased.class
				&& ((AffirmativeBased) manager).getDecisionVoters().stream().allMatch(RuleVoter.class::isInstance);
		this.sampleRequest = sampleRequest;
		AnswersToDenyAll answers = this.followsRule ? new AnswersToDenyAll(true, null) : askAboutDenyAll();
		boolean holdsOurVoter = holdsOurVoter();
		// A manager that hides its voters may have denied our made-up callers for reasons
		// of its own, and ask about others.
		boolean ignoresRules = !holdsOurVoter && !answers.askedOurVoter
				&& (answers.granted != null || manager instanceof AbstractAccessDecisionManager);
		if (ignoresRules || !manager.supports(sample(Callers.ANONYMOUS))) {
			throw unfit(name() + " does not support @AuthorizeRequest rules: it never asks their "
					+ "voter. Add the bean 'authorizeRequestVoter' to its voters, or remove your manager to get the default one.");
		}
		if (!manager.supports(RequestAuthorizationContext.class)) {
			throw unfit(name() + " does not support RequestAuthorizationContext, the object that "
					+ "@AuthorizeRequest rules secure. Let each of its voters support that class, or remove your manager to get the default one.");
		}
		// Outvoting is the application's right, but a voter that grants everyone was more
		// likely written for something else, and collected by type.
		if (answers.granted != null) {
			logger.warn(name() + " granted the rule denyAll to "
					+ ((answers.granted == Callers.ANONYMOUS) ? "an anonymous caller" : "a caller without authorities")
					+ " in a trial, so @AuthorizeRequest rules may keep nobody out. Look for a voter that grants "
					+ "where it should abstain." + KEEP_BOTH);
		}
		this.mayGrantUnasked = answers.askedOurVoter || (holdsOurVoter && manager.getClass() == AffirmativeBased.class);
	}

	/**
	 * Stops an application that has a rule, and no manager to decide it.
	 */
	public static StartupFailure unfit(String problem) {
		return new StartupFailure(problem + KEEP_BOTH, "Give rules a manager that asks their voter.");
	}

	@Override
	public boolean grants(Evaluation evaluation) {
		RuleAttribute rule = new RuleAttribute(evaluation);
		rule.unopposed = this.followsRule;
		decide(rule);
		boolean counts = rule.voted || this.mayGrantUnasked;
		if (!counts && this.reported.compareAndSet(false, true)) {
			logger
				.error(name() + " granted a rule without asking the bean 'authorizeRequestVoter', and does not ask it "
						+ "about a caller without authorities either. Each such request is denied.");
		}
		return counts;
	}

	@Override
	public boolean followsRule() {
		return this.followsRule;
	}

	private void decide(RuleAttribute rule) {
		this.manager.decide(rule.evaluation.caller(), rule.evaluation.context(), Collections.singletonList(rule));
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
	 * Puts {@code denyAll} to the manager, for callers whom nothing should single out.
	 */
	private AnswersToDenyAll askAboutDenyAll() {
		boolean asked = false;
		Authentication granted = null;
		for (Authentication caller : List.of(Callers.ANONYMOUS,
				UsernamePasswordAuthenticationToken.authenticated("authorize-request-trial", null, List.of()))) {
			RuleAttribute rule = sample(caller);
			try {
				decide(rule);
				granted = (granted != null) ? granted : caller;
			}
			catch (Throwable ex) {
				// A voter may fail in any way on a request that nobody has made.
				logger.trace("The manager denied a made-up caller", ex);
			}
			asked |= rule.voted;
		}
		return new AnswersToDenyAll(asked, granted);
	}

	private RuleAttribute sample(Authentication caller) {
		return new RuleAttribute(new Evaluation(Rule.denying("denyAll"), caller,
				new RequestAuthorizationContext(this.sampleRequest.get())));
	}

	private String name() {
		return "The AccessDecisionManager (" + this.manager.getClass().getName() + ")";
	}

	/**
	 * What the manager did with {@code denyAll}.
	 *
	 * @param askedOurVoter whether it asked our voter about any caller
	 * @param granted the first caller whom it let through, if there was one
	 */
	private record AnswersToDenyAll(boolean askedOurVoter, @Nullable Authentication granted) {
	}

}
