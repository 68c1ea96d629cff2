package io.github.authorizerequest.autoconfigure;

import java.util.List;

import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.internal.voting.RuleVoter;
import io.github.authorizerequest.internal.voting.VotingStrategy;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * Puts an {@link AccessDecisionManager} before rules, where its jar is present. The voter
 * and the manager are fallbacks, so that an application which injects its own by type
 * still gets them. The beans are lazy, since no manager is unfit until there is a rule.
 */
@Lazy
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(AffirmativeBased.class)
@SuppressWarnings("deprecation")
class VotingConfiguration {

	private static final String MANAGER_BEAN = VotingStrategy.MANAGER_BEAN;

	private @Nullable AccessDecisionManager defaultManager;

	@Bean
	@Fallback
	RuleVoter<RequestAuthorizationContext> authorizeRequestVoter() {
		return new RuleVoter<>();
	}

	// Other voter beans stay out: under AffirmativeBased, any of them could overrule
	// ours.
	@Bean(MANAGER_BEAN)
	@Fallback
	@ConditionalOnMissingBean(value = AccessDecisionManager.class, name = MANAGER_BEAN)
	AccessDecisionManager authorizeRequestAccessDecisionManager(RuleVoter<?> voter) {
		this.defaultManager = new AffirmativeBased(List.of(voter));
		return this.defaultManager;
	}

	@Bean
	VotingStrategy authorizeRequestDecider(ObjectProvider<AccessDecisionManager> manager, ApplicationContext context,
			Dispatchers dispatchers) {
		return new VotingStrategy(choose(manager, context), () -> new StandInRequest(dispatchers, null, "GET", "/"));
	}

	private AccessDecisionManager choose(ObjectProvider<AccessDecisionManager> byType, ApplicationContext context) {
		AccessDecisionManager named = context.containsLocalBean(MANAGER_BEAN)
				? context.getBean(MANAGER_BEAN, AccessDecisionManager.class) : null;
		// The default yields to a manager that a later auto-configuration defines.
		AccessDecisionManager chosen = (named != null && named != this.defaultManager) ? named : byType.getIfUnique();
		if (chosen == null) {
			throw VotingStrategy.unfit("Nothing says which AccessDecisionManager decides @AuthorizeRequest rules: "
					+ String.join(", ",
							BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, AccessDecisionManager.class))
					+ ".");
		}
		return chosen;
	}

}
