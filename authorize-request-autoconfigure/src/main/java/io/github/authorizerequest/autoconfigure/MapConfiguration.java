package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.enforce.EarlyArguments;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.Columns;
import io.github.authorizerequest.internal.reading.SpringFields;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.url.LinkPrivileges;
import io.github.authorizerequest.internal.url.Links;
import io.github.authorizerequest.internal.url.UrlRuleFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.web.context.WebApplicationContext;

/**
 * Tells who can reach what, without a request: links and the access map.
 */
@Configuration(proxyBeanMethods = false)
@ImportRuntimeHints(SpringFields.class)
class MapConfiguration {

	@Bean
	Links authorizeRequestLinks(ConfigurableApplicationContext context, Dispatchers dispatchers, RuleTable table,
			RuleAuthorizer authorizer) {
		return new Links(dispatchers, new FilterChains(context), table, authorizer, new EarlyArguments(context),
				new SecurityContexts(context));
	}

	@Bean
	static LinkPrivileges authorizeRequestLinkPrivileges(ObjectProvider<AuthorizeRequestRules> rules) {
		return new LinkPrivileges(rules::getObject);
	}

	@Bean
	AccessMapper authorizeRequestAccessMapper(ConfigurableApplicationContext context,
			AuthorizeRequestProperties properties, Dispatchers dispatchers, RuleTable table, RuleAuthorizer authorizer,
			UrlRuleFactory urlRules, RuleLanguage language) {
		return new AccessMapper((WebApplicationContext) context, dispatchers, new FilterChains(context), table,
				language, authorizer, new Columns(context, language, urlRules), new SecurityContexts(context),
				properties.guardAnnotations(), properties.enabled());
	}

}
