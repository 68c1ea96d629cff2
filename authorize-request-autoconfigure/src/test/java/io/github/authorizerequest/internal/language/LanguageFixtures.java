package io.github.authorizerequest.internal.language;

import java.util.ArrayList;
import java.util.Set;

import io.github.authorizerequest.internal.rule.Rule;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.core.Authentication;
import org.springframework.util.Assert;

/**
 * A place and a bean for the rules that the checks are tried on.
 */
public final class LanguageFixtures {

	private LanguageFixtures() {
	}

	public static class Site implements RuleSite {

		public static Rule compile(String text, GenericApplicationContext context) {
			return new RuleLanguage(context, new KnownNames(Set.of(), Set.of()), MockHttpServletRequest::new)
				.compile(text, new Site(), context, new ArrayList<>());
		}

		@Override
		public String describe() {
			return "Site";
		}

		@Override
		public ResolvableType variableType(String name) {
			Assert.isTrue(Set.of("id", "name").contains(name), "no #" + name);
			return ResolvableType.forClass(name.equals("id") ? long.class : String.class);
		}

	}

	public static class Orders {

		public boolean field;

		public boolean owns(long id) {
			return true;
		}

		public boolean owns(Authentication caller, long id) {
			return true;
		}

		public boolean any(String first, String... more) {
			return true;
		}

		public String mixed(String value) {
			return "";
		}

		public boolean mixed(int value) {
			return true;
		}

		public String label(String value) {
			return "";
		}

		public int label(int value) {
			return 0;
		}

		public boolean isOpen() {
			return true;
		}

		public AuthorizationDecision result() {
			return null;
		}

		public Orders self() {
			return this;
		}

		public int count() {
			return 0;
		}

		public void touch() {
		}

		boolean hidden() {
			return true;
		}

	}

}
