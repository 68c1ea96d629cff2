package io.github.authorizerequest.autoconfigure;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.language.StartupFailure;
import io.github.authorizerequest.internal.language.Suggestions;
import io.github.authorizerequest.internal.rule.LogText;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ClassUtils;

/**
 * Refuses settings that Boot would pass over in silence. Its own check for unknown keys
 * skips environment variables and system properties.
 */
final class PropertiesCheck implements SmartInitializingSingleton {

	private static final List<String> VALUES = List.of("enabled", "unannotated", "denial-style",
			"openapi.include-rules");

	private static final List<String> LISTS = List.of("role-hierarchy", "exempt-packages", "known-roles",
			"known-authorities", "guard-annotations");

	private static final Pattern OURS = Pattern.compile("(?is)[^a-z0-9]*authorize[-_. ]?request[._]+(.*)");

	private static final Pattern PACKAGE = Pattern
		.compile("\\p{javaJavaIdentifierPart}+(\\.\\p{javaJavaIdentifierPart}+)*");

	private final ConfigurableApplicationContext context;

	private final AuthorizeRequestProperties properties;

	PropertiesCheck(ConfigurableApplicationContext context, AuthorizeRequestProperties properties) {
		this.context = context;
		this.properties = properties;
		for (PropertySource<?> source : context.getEnvironment().getPropertySources()) {
			if (source instanceof EnumerablePropertySource<?> keys) {
				Arrays.stream(keys.getPropertyNames()).forEach((key) -> refuseIfUnknown(key, source));
			}
		}
		Binder.get(context.getEnvironment()).bind(name("unannotated"), String.class).ifBound((value) -> {
			if (value.isBlank()) {
				throw new InvalidConfigurationPropertyValueException(name("unannotated"), value,
						"It is empty. Write allow, report, deny or fail.");
			}
		});
		for (String name : properties.exemptPackages()) {
			if (!PACKAGE.matcher(name).matches()) {
				throw new InvalidConfigurationPropertyValueException(name("exempt-packages"), name,
						"Write a package's name, without wildcards. Subpackages are included.");
			}
		}
		properties.guardAnnotations().forEach(this::refuseIfNoAnnotation);
	}

	private void refuseIfNoAnnotation(String className) {
		String problem;
		try {
			Class<?> type = ClassUtils.forName(className, this.context.getClassLoader());
			Retention retention = type.getAnnotation(Retention.class);
			if (retention != null && retention.value() == RetentionPolicy.RUNTIME) {
				return;
			}
			problem = type.isAnnotation() ? "The annotation cannot be seen at run time. Give it @Retention(RUNTIME)."
					: "That class is no annotation. Name the annotation that stands on the handlers.";
		}
		catch (ClassNotFoundException | LinkageError ex) {
			problem = "There is no such class. Write the annotation's full name, with its package and without the @.";
		}
		throw new InvalidConfigurationPropertyValueException(name("guard-annotations"), className, problem);
	}

	private static void refuseIfUnknown(String key, PropertySource<?> source) {
		Matcher ours = OURS.matcher(key);
		if (!ours.matches()) {
			return;
		}
		// Boot itself says whether this key, standing alone, would set a property.
		Map<String, Object> alone = Map.of(key.replaceFirst("\\d+(?=[]_]?$)", "0"), "");
		ConfigurationPropertySource mapped = Objects
			.requireNonNull(ConfigurationPropertySource.from((source instanceof SystemEnvironmentPropertySource)
					? new SystemEnvironmentPropertySource(source.getName(), alone)
					: new MapPropertySource(source.getName(), alone)));
		List<String> names = Stream.concat(VALUES.stream(), LISTS.stream()).toList();
		if (Stream.concat(names.stream(), LISTS.stream().map((list) -> list + "[0]"))
			.noneMatch((each) -> mapped.getConfigurationProperty(ConfigurationPropertyName.of(name(each))) != null)) {
			String suggestion = Suggestions.didYouMean(ours.group(1).replace('_', '-'), names);
			throw new StartupFailure(
					LogText.of("The setting " + key + " (in " + source.getName() + ") is not a property of "
							+ AuthorizeRequestProperties.PREFIX + (suggestion.isEmpty() ? "." : suggestion)
							+ " The properties are " + String.join(", ", names) + "."),
					"Correct the key, or remove it.");
		}
	}

	private static String name(String property) {
		return AuthorizeRequestProperties.PREFIX + "." + property;
	}

	@Override
	public void afterSingletonsInstantiated() {
		if (this.properties.roleHierarchy().isEmpty()) {
			return;
		}
		if (!this.context.containsBean(AuthorizeRequestPropertiesAutoConfiguration.HIERARCHY_BEAN)) {
			throw new InvalidConfigurationPropertyValueException(AuthorizeRequestProperties.HIERARCHY,
					this.properties.roleHierarchy(),
					"It would be ignored. If the application has a RoleHierarchy bean, remove that bean or this property. With Spring AOT, set the property when building.");
		}
		// Under lazy initialization, a cycle would otherwise wait for a request.
		this.context.getBean(AuthorizeRequestPropertiesAutoConfiguration.HIERARCHY_BEAN);
	}

}
