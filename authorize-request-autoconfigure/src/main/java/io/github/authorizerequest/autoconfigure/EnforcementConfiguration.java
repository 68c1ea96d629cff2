package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.enforce.AuthorizeRequestHandlerAdapter;
import io.github.authorizerequest.internal.enforce.AuthorizeRequestInterceptor;
import io.github.authorizerequest.internal.enforce.Decisions;
import io.github.authorizerequest.internal.enforce.EarlyArguments;
import io.github.authorizerequest.internal.enforce.ServletAdapters;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Takes a request to its handler or to its denial.
 */
@Configuration(proxyBeanMethods = false)
class EnforcementConfiguration {

	private static final Log logger = LogFactory.getLog(AuthorizeRequestAutoConfiguration.class);

	@Bean
	Decisions authorizeRequestDecisions(ConfigurableApplicationContext context, AuthorizeRequestProperties properties,
			RuleTable table, RuleAuthorizer authorizer, ServletAdapters adapters) {
		return new Decisions(context, table, authorizer, new EarlyArguments(context), new SecurityContexts(context),
				new FilterChains(context), adapters, properties.denialStyle());
	}

	@Bean
	ServletAdapters authorizeRequestServletAdapters(ConfigurableApplicationContext context, Dispatchers dispatchers,
			RuleTable table) {
		return new ServletAdapters(context, dispatchers, table);
	}

	// A MappedInterceptor bean reaches each mapping, which a WebMvcConfigurer does not.
	// It has no property condition, which would compare raw text, and which AOT would
	// settle when building.
	@Bean
	@Nullable MappedInterceptor authorizeRequestInterceptor(AuthorizeRequestProperties properties, Decisions decisions) {
		if (!properties.enabled()) {
			logger.warn(
					"authorize-request.enabled is false: no @AuthorizeRequest rule is enforced, and only URL rules guard handlers");
			return null;
		}
		return new MappedInterceptor(null, new AuthorizeRequestInterceptor(decisions));
	}

	// A servlet that finds no adapter bean makes its own, and must go on doing so.
	@Bean(autowireCandidate = false)
	@Nullable AuthorizeRequestHandlerAdapter authorizeRequestHandlerAdapter(ConfigurableApplicationContext context,
			AuthorizeRequestProperties properties, Decisions decisions) {
		boolean alone = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, HandlerAdapter.class, true,
				false).length < 2;
		return (properties.enabled() && !alone) ? new AuthorizeRequestHandlerAdapter(decisions) : null;
	}

}
