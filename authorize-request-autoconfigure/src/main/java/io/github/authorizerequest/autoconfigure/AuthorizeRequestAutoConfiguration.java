package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.enforce.AuthorizeRequestHandlerAdapter;
import io.github.authorizerequest.internal.enforce.AuthorizeRequestInterceptor;
import io.github.authorizerequest.internal.enforce.DecisionEvents;
import io.github.authorizerequest.internal.enforce.Decisions;
import io.github.authorizerequest.internal.enforce.EarlyArguments;
import io.github.authorizerequest.internal.enforce.ServletAdapters;
import io.github.authorizerequest.internal.handlers.GuardFactory;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.Columns;
import io.github.authorizerequest.internal.reading.SpringFields;
import io.github.authorizerequest.internal.rule.DecisionStrategy;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.internal.startup.CreatedBeans;
import io.github.authorizerequest.internal.startup.HandlerReport;
import io.github.authorizerequest.internal.startup.StartupCheck;
import io.github.authorizerequest.internal.url.AnnotatedHandlers;
import io.github.authorizerequest.internal.url.LinkPrivileges;
import io.github.authorizerequest.internal.url.Links;
import io.github.authorizerequest.internal.url.UrlRuleFactory;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.handler.MappedInterceptor;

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
@Import({ VotingConfiguration.class, IntegrationsConfiguration.class })
@ImportRuntimeHints({ RuleRuntimeHints.class, SpringFields.class })
public final class AuthorizeRequestAutoConfiguration {

	static final String CHECK_BEAN = "authorizeRequestStartupCheck";

	private static final Log logger = LogFactory.getLog(AuthorizeRequestAutoConfiguration.class);

	private final AuthorizeRequestProperties properties;

	private final ConfigurableApplicationContext context;

	AuthorizeRequestAutoConfiguration(AuthorizeRequestProperties properties, ConfigurableApplicationContext context) {
		this.properties = properties;
		this.context = context;
	}

	@Bean
	RuleLanguage authorizeRequestLanguage(Dispatchers dispatchers) {
		return new RuleLanguage(this.context, this.properties.knownNames(),
				() -> new StandInRequest(dispatchers, null, "GET", "/"));
	}

	@Bean
	RuleAuthorizer authorizeRequestAuthorizer(ObjectProvider<DecisionStrategy> voting) {
		return new RuleAuthorizer(() -> voting.getIfAvailable(() -> DecisionStrategy.DIRECT));
	}

	@Bean
	FilterChains authorizeRequestFilterChains() {
		return new FilterChains(this.context);
	}

	@Bean
	SecurityContexts authorizeRequestSecurityContexts() {
		return new SecurityContexts(this.context);
	}

	@Bean
	EarlyArguments authorizeRequestEarlyArguments() {
		return new EarlyArguments(this.context);
	}

	@Bean
	Dispatchers authorizeRequestDispatchers() {
		return new Dispatchers((WebApplicationContext) this.context);
	}

	@Bean
	RuleTable authorizeRequestRuleTable(RuleLanguage language) {
		return new RuleTable(this.context,
				new GuardFactory(language, this.properties.unannotated(), this.properties.exemptPackages()));
	}

	@Bean
	Decisions authorizeRequestDecisions(RuleTable table, RuleAuthorizer authorizer, EarlyArguments arguments,
			SecurityContexts contexts, FilterChains chains, ServletAdapters adapters) {
		return new Decisions(this.context, table, authorizer, arguments, contexts, chains, adapters);
	}

	@Bean
	ServletAdapters authorizeRequestServletAdapters(Dispatchers dispatchers, RuleTable table) {
		return new ServletAdapters(this.context, dispatchers, table);
	}

	// A MappedInterceptor bean reaches each mapping, which a WebMvcConfigurer does not.
	// It has no property condition, which would compare raw text, and which AOT would
	// settle when building.
	@Bean
	@Nullable MappedInterceptor authorizeRequestInterceptor(Decisions decisions) {
		if (!this.properties.enabled()) {
			logger.warn(
					"authorize-request.enabled is false: no @AuthorizeRequest rule is enforced, and only URL rules guard handlers");
			return null;
		}
		return new MappedInterceptor(null, new AuthorizeRequestInterceptor(decisions));
	}

	// A servlet that finds no adapter bean makes its own, and must go on doing so.
	@Bean(autowireCandidate = false)
	@Nullable AuthorizeRequestHandlerAdapter authorizeRequestHandlerAdapter(Decisions decisions) {
		boolean alone = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.context, HandlerAdapter.class, true,
				false).length < 2;
		return (this.properties.enabled() && !alone) ? new AuthorizeRequestHandlerAdapter(decisions) : null;
	}

	@Bean
	DecisionEvents authorizeRequestEvents() {
		return new DecisionEvents(this.context);
	}

	@Bean(CHECK_BEAN)
	StartupCheck authorizeRequestStartupCheck(RuleTable table, Dispatchers dispatchers, UrlRuleFactory urlRules,
			RuleAuthorizer authorizer, RuleLanguage language) {
		return new StartupCheck(this.context, table, dispatchers, urlRules, authorizer,
				new HandlerReport(this.properties.unannotated(), language), this.properties.enabled());
	}

	@Bean
	static CreatedBeans authorizeRequestCreatedBeans(ConfigurableListableBeanFactory beans) {
		return new CreatedBeans(beans);
	}

	@Bean
	UrlRuleFactory authorizeRequestUrlRules(RuleLanguage language, RuleAuthorizer authorizer) {
		return new UrlRuleFactory(this.context, language, authorizer);
	}

	@Bean
	Links authorizeRequestLinks(Dispatchers dispatchers, FilterChains chains, RuleTable table,
			RuleAuthorizer authorizer, EarlyArguments arguments, SecurityContexts contexts) {
		return new Links(dispatchers, chains, table, authorizer, arguments, contexts);
	}

	@Bean
	Columns authorizeRequestColumns(RuleLanguage language, UrlRuleFactory urlRules) {
		return new Columns(this.context, language, urlRules);
	}

	@Bean
	AccessMapper authorizeRequestAccessMapper(Dispatchers dispatchers, FilterChains chains, RuleTable table,
			RuleAuthorizer authorizer, Columns columns, SecurityContexts contexts, RuleLanguage language) {
		return new AccessMapper((WebApplicationContext) this.context, dispatchers, chains, table, language, authorizer,
				columns, contexts, this.properties.enabled());
	}

	@Bean
	AuthorizeRequestRules authorizeRequestRules(UrlRuleFactory urlRules, Dispatchers dispatchers, RuleTable table,
			Links links, AccessMapper mapper) {
		return new ApplicationRules(urlRules, new AnnotatedHandlers(dispatchers, table), links, mapper);
	}

	@Bean
	static LinkPrivileges authorizeRequestLinkPrivileges(ObjectProvider<AuthorizeRequestRules> rules) {
		return new LinkPrivileges(rules::getObject);
	}

}
