package io.github.authorizerequest.internal.voting;

import java.util.Collection;

import org.springframework.security.access.AccessDecisionVoter;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * Votes as the rule says, and abstains where there is none. An exception passes through,
 * so that no other voter can outvote a rule that throws.
 */
@SuppressWarnings("deprecation")
public final class RuleVoter implements AccessDecisionVoter<RequestAuthorizationContext> {

	@Override
	public boolean supports(ConfigAttribute attribute) {
		return attribute instanceof RuleAttribute;
	}

	@Override
	public boolean supports(Class<?> type) {
		return RequestAuthorizationContext.class.isAssignableFrom(type);
	}

	@Override
	public int vote(Authentication authentication, RequestAuthorizationContext context,
			Collection<ConfigAttribute> attributes) {
		for (ConfigAttribute attribute : attributes) {
			if (attribute instanceof RuleAttribute rule) {
				return rule.evaluation().grants(authentication) ? ACCESS_GRANTED : ACCESS_DENIED;
			}
		}
		return ACCESS_ABSTAIN;
	}

}
