package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.internal.endpoint.AccessRulesEndpoint;
import io.github.authorizerequest.internal.endpoint.OpenEndpointWarning;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.integration.DecisionCounter;
import io.github.authorizerequest.internal.integration.OpenApiDescriptions;
import io.github.authorizerequest.internal.integration.OpenApiRules;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.micrometer.core.instrument.MeterRegistry;
import org.springdoc.core.customizers.GlobalOperationCustomizer;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Connects Actuator, Micrometer and springdoc, each where it is present.
 */
@Configuration(proxyBeanMethods = false)
class IntegrationsConfiguration {

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
	static class EndpointConfiguration {

		@Bean
		@ConditionalOnAvailableEndpoint
		AccessRulesEndpoint accessRulesEndpoint(AccessMapper mapper, ObjectProvider<AccessMapCallers> callers) {
			return new AccessRulesEndpoint(mapper, callers);
		}

		@Bean
		@ConditionalOnAvailableEndpoint(AccessRulesEndpoint.class)
		OpenEndpointWarning authorizeRequestOpenEndpointWarning(AccessMapper mapper) {
			return new OpenEndpointWarning(mapper);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterRegistry.class)
	static class MetricsConfiguration {

		@Bean
		DecisionCounter authorizeRequestCounter(ObjectProvider<MeterRegistry> registries) {
			return new DecisionCounter(registries);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(GlobalOperationCustomizer.class)
	static class OpenApiConfiguration {

		@Bean
		OpenApiRules authorizeRequestOpenApi(RuleTable table, AuthorizeRequestProperties properties) {
			return new OpenApiRules(table, properties.enabled(), properties.openapi().includeRules());
		}

		@Bean
		OpenApiDescriptions authorizeRequestOpenApiDescriptions(ConfigurableApplicationContext context,
				ObjectProvider<AccessMapper> mapper, AuthorizeRequestProperties properties) {
			return new OpenApiDescriptions(context, mapper::getObject, properties.openapi().includeRules());
		}

	}

}
