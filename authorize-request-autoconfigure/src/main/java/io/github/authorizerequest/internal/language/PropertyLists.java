package io.github.authorizerequest.internal.language;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;

/**
 * Makes {@code '${app.roles}'.split(',')} mean the list that people see in the property:
 * blanks around a comma belong to no name, and YAML may give one name to a line.
 */
final class PropertyLists {

	private static final String SPLIT = "\\s*\\.\\s*split\\s*\\(\\s*(?:','|\",\")\\s*\\)";

	/** A string that holds a placeholder and is split at its commas. */
	private static final Pattern LIST = Pattern.compile("(['\"])([^'\"$]*+\\$\\{[^'\"]*+)\\1(?=" + SPLIT + ")");

	private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^${}:]++)(?::[^{}]*+)?}");

	private PropertyLists() {
	}

	/**
	 * Resolves the placeholders in each such list, and leaves the rest of the text.
	 * @throws IllegalArgumentException if a placeholder has no value
	 */
	static String resolve(String text, Environment environment) {
		return LIST.matcher(text).replaceAll((list) -> {
			String joined = PLACEHOLDER.matcher(list.group(2))
				.replaceAll((placeholder) -> Matcher.quoteReplacement(joinIfIndexed(placeholder, environment)));
			String names = Arrays.stream(environment.resolveRequiredPlaceholders(joined).split(","))
				.map(String::strip)
				.filter((name) -> !name.isEmpty())
				.collect(Collectors.joining(","));
			return Matcher.quoteReplacement(list.group(1) + names + list.group(1));
		});
	}

	// The binder takes the list from the first source that has it, in either form.
	private static String joinIfIndexed(MatchResult placeholder, Environment environment) {
		String name = placeholder.group(1);
		if (!environment.containsProperty(name + "[0]")) {
			return placeholder.group();
		}
		return Binder.get(environment)
			.bind(ConfigurationPropertyName.adapt(name, '.'), Bindable.listOf(String.class))
			.map((items) -> String.join(",", items))
			.orElse(placeholder.group());
	}

	/**
	 * Finds a placeholder for a YAML list, which has no value as one string.
	 */
	static Optional<MatchResult> unsplit(String text, Environment environment) {
		return PLACEHOLDER.matcher(text)
			.results()
			.filter((each) -> !environment.containsProperty(each.group(1))
					&& environment.containsProperty(each.group(1) + "[0]"))
			.findFirst();
	}

}
