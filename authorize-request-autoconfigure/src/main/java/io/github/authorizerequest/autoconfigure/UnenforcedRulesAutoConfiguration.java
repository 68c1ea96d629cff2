package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.startup.StrayAnnotations;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.context.reactive.ReactiveWebApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/**
 * Stops a web application that has rules but nothing to enforce them.
 *
 * @since 0.1.0
 */
@AutoConfiguration(after = AuthorizeRequestAutoConfiguration.class)

@ConditionalOnMissingBean(name = AuthorizeRequestAutoConfiguration.CHECK_BEAN)
@EnableConfigurationProperties(AuthorizeRequestProperties.class)
public final class UnenforcedRulesAutoConfiguration {

	@Bean
	SmartInitializingSingleton authorizeRequestUnenforcedRules(ConfigurableApplicationContext context,
			AuthorizeRequestProperties properties) {
		boolean reactive = context instanceof ReactiveWebApplicationContext;
		// Only a servlet context has this scope. Where nothing serves requests, no rule
		// is skipped.
		boolean servesRequests = reactive || context.getBeanFactory().getRegisteredScope("session") != null;
		String reason = reactive
				? "this is a reactive application, where it would never be enforced; use method security (@PreAuthorize)"
				: "it would never be enforced: Spring MVC or Spring Security is missing, or AuthorizeRequestAutoConfiguration is excluded";
		return () -> {
			if (servesRequests && properties.enabled()) {
				StrayAnnotations.refuseAll(context.getBeanFactory(), reason);
			}
		};
	}

}
