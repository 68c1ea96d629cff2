package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.startup.HandlerReport;
import io.github.authorizerequest.internal.startup.StartupCheck;
import io.github.authorizerequest.internal.url.AnnotatedHandlers;
import io.github.authorizerequest.internal.url.Links;
import io.github.authorizerequest.internal.url.UrlRuleFactory;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.servlet.DispatcherServlet;

/**
 * Enforces {@link AuthorizeRequest} in a servlet application with Spring MVC and Spring
 * Security. No bean here needs another of the application's before the start-up check, so
 * any of those may inject {@link AuthorizeRequestRules}.
 *
 * @since 0.1.0
 */
@AutoConfiguration(after = AuthorizeRequestPropertiesAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass({ DispatcherServlet.class, SecurityFilterChain.class, GrantedAuthorityDefaults.class })
@EnableConfigurationProperties(AuthorizeRequestProperties.class)
@Import({ RulesConfiguration.class, VotingConfiguration.class, EnforcementConfiguration.class, MapConfiguration.class,
		IntegrationsConfiguration.class })
public final class AuthorizeRequestAutoConfiguration {

	static final String CHECK_BEAN = "authorizeRequestStartupCheck";

	AuthorizeRequestAutoConfiguration() {
	}

	@Bean(CHECK_BEAN)
	StartupCheck authorizeRequestStartupCheck(ConfigurableApplicationContext context,
			AuthorizeRequestProperties properties, RuleTable table, Dispatchers dispatchers, UrlRuleFactory urlRules,
			RuleAuthorizer authorizer, RuleLanguage language) {
		return new StartupCheck(context, table, dispatchers, urlRules, authorizer,
				new HandlerReport(properties.unannotated(), properties.denialStyle(), language), properties.enabled());
	}

	@Bean
	AuthorizeRequestRules authorizeRequestRules(UrlRuleFactory urlRules, Dispatchers dispatchers, RuleTable table,
			Links links, AccessMapper mapper) {
		return new ApplicationRules(urlRules, new AnnotatedHandlers(dispatchers, table), links, mapper);
	}

}
