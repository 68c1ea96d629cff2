package io.github.authorizerequest.internal.language;

import org.springframework.core.ResolvableType;

/**
 * Where a rule stands: what to call it in an error, and which variables it may name.
 */
public interface RuleSite {

	String describe();

	/**
	 * Returns a variable's type.
	 * @throws IllegalArgumentException with the reason, if a rule here cannot name it
	 */
	Class<?> variableType(String name);

	/**
	 * Returns the type of a variable that a rule may name, with its type arguments.
	 */
	default ResolvableType genericType(String name) {
		return ResolvableType.forClass(variableType(name));
	}

	/**
	 * A site whose variables are strings of any name, as those of a URL matcher.
	 */
	static RuleSite withAnyVariable(String description) {
		return new RuleSite() {

			@Override
			public String describe() {
				return description;
			}

			@Override
			public Class<?> variableType(String name) {
				return String.class;
			}

		};
	}

}
