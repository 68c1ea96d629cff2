package io.github.authorizerequest.autoconfigure;

import java.util.List;

import io.github.authorizerequest.internal.voting.RuleVoter;
import io.github.authorizerequest.internal.voting.VotingDecider;

import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.vote.AffirmativeBased;

/**
 * Puts an {@link AccessDecisionManager} before rules, where its jar is present.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(AffirmativeBased.class)
@SuppressWarnings("deprecation")
class VotingConfiguration {

	@Bean
	RuleVoter authorizeRequestVoter() {
		return new RuleVoter();
	}

	// Other voter beans stay out: under AffirmativeBased, any of them could overrule
	// ours.
	@Bean
	@ConditionalOnMissingBean
	AccessDecisionManager authorizeRequestAccessDecisionManager(RuleVoter voter) {
		return new AffirmativeBased(List.of(voter));
	}

	@Bean
	VotingDecider authorizeRequestDecider(AccessDecisionManager manager) {
		return new VotingDecider(manager);
	}

}
