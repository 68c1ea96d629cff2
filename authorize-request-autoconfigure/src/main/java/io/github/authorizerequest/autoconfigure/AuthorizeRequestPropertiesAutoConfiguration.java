package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.internal.language.HierarchyText;
import io.github.authorizerequest.internal.rule.RolePrefix;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.util.StringUtils;

/**
 * Binds and checks the properties, and makes the role hierarchy. It applies to each kind
 * of application, since method security shares the hierarchy.
 *
 * @since 0.1.0
 */
@AutoConfiguration
@EnableConfigurationProperties(AuthorizeRequestProperties.class)
public final class AuthorizeRequestPropertiesAutoConfiguration {

	static final String HIERARCHY_BEAN = "authorizeRequestRoleHierarchy";

	@Bean
	PropertiesCheck authorizeRequestPropertiesCheck(ConfigurableApplicationContext context,
			AuthorizeRequestProperties properties) {
		return new PropertiesCheck(context, properties);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ RoleHierarchy.class, GrantedAuthorityDefaults.class })
	@Conditional(OnHierarchyProperty.class)
	static class HierarchyConfiguration {

		@Bean(HIERARCHY_BEAN)
		@ConditionalOnMissingBean
		RoleHierarchy authorizeRequestRoleHierarchy(AuthorizeRequestProperties properties, BeanFactory beans) {
			try {
				return new HierarchyText(properties.knownNames(), RolePrefix.of(beans)).toHierarchy();
			}
			catch (IllegalArgumentException ex) {
				throw new InvalidConfigurationPropertyValueException(AuthorizeRequestProperties.HIERARCHY,
						properties.roleHierarchy(), ex.getMessage());
			}
		}

	}

	/**
	 * Binds the property, because a property condition does not see a YAML list.
	 */
	static class OnHierarchyProperty extends SpringBootCondition {

		@Override
		public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
			boolean set = Binder.get(context.getEnvironment())
				.bind(AuthorizeRequestProperties.HIERARCHY, Bindable.listOf(String.class))
				.map((chains) -> chains.stream().anyMatch(StringUtils::hasText))
				.orElse(false);
			return new ConditionOutcome(set, AuthorizeRequestProperties.HIERARCHY + (set ? " is set" : " is not set"));
		}

	}

}
