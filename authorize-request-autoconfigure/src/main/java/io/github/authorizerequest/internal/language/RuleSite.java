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
	ResolvableType variableType(String name);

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
			public ResolvableType variableType(String name) {
				return ResolvableType.forClass(String.class);
			}

		};
	}

}
