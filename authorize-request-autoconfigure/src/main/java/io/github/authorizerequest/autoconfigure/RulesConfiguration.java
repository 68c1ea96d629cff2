package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.handlers.GuardFactory;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.rule.DecisionStrategy;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.internal.startup.CreatedBeans;
import io.github.authorizerequest.internal.url.UrlRuleFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.web.context.WebApplicationContext;

/**
 * Finds, checks and compiles rules, and lends them to filter chains.
 */
@Configuration(proxyBeanMethods = false)
@ImportRuntimeHints(RuleRuntimeHints.class)
class RulesConfiguration {

	@Bean
	RuleLanguage authorizeRequestLanguage(ConfigurableApplicationContext context, AuthorizeRequestProperties properties,
			Dispatchers dispatchers) {
		return new RuleLanguage(context, properties.knownNames(),
				() -> new StandInRequest(dispatchers, null, "GET", "/"));
	}

	@Bean
	RuleAuthorizer authorizeRequestAuthorizer(ObjectProvider<DecisionStrategy> voting) {
		return new RuleAuthorizer(() -> voting.getIfAvailable(() -> DecisionStrategy.DIRECT));
	}

	@Bean
	Dispatchers authorizeRequestDispatchers(ConfigurableApplicationContext context) {
		return new Dispatchers((WebApplicationContext) context);
	}

	@Bean
	RuleTable authorizeRequestRuleTable(ConfigurableApplicationContext context, AuthorizeRequestProperties properties,
			RuleLanguage language) {
		return new RuleTable(context,
				new GuardFactory(language, properties.unannotated(), properties.exemptPackages()));
	}

	@Bean
	UrlRuleFactory authorizeRequestUrlRules(ConfigurableApplicationContext context, RuleLanguage language,
			RuleAuthorizer authorizer) {
		return new UrlRuleFactory(context, language, authorizer);
	}

	@Bean
	static CreatedBeans authorizeRequestCreatedBeans() {
		return new CreatedBeans();
	}

}
