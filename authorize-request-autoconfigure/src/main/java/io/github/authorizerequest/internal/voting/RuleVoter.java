package io.github.authorizerequest.internal.voting;

import java.util.Collection;

import org.springframework.security.access.AccessDecisionVoter;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.core.Authentication;

/**
 * Votes as the rule says, and abstains where there is none. An exception passes through,
 * so that no other voter can outvote a rule that throws.
 *
 * @param <S> the secured object, which may be any: an application that collects all voter
 * beans for {@code @Secured} gets this one too
 */
@SuppressWarnings("deprecation")
public final class RuleVoter<S> implements AccessDecisionVoter<S> {

	@Override
	public boolean supports(ConfigAttribute attribute) {
		if (attribute instanceof RuleAttribute rule) {
			rule.shown = true;
			return true;
		}
		return false;
	}

	@Override
	public boolean supports(Class<?> type) {
		return true;
	}

	@Override
	public int vote(Authentication authentication, S secured, Collection<ConfigAttribute> attributes) {
		for (ConfigAttribute attribute : attributes) {
			if (attribute instanceof RuleAttribute rule) {
				rule.voted = true;
				if (rule.evaluation.grants(authentication)) {
					return ACCESS_GRANTED;
				}
				if (rule.unopposed) {
					throw new VotedDown();
				}
				return ACCESS_DENIED;
			}
		}
		return ACCESS_ABSTAIN;
	}

	/**
	 * What the default manager would throw next, without the cost of a stack trace.
	 */
	private static final class VotedDown extends AccessDeniedException {

		private static final long serialVersionUID = 1L;

		VotedDown() {
			super("Access is denied");
		}

		@Override
		public Throwable fillInStackTrace() {
			return this;
		}

	}

}
