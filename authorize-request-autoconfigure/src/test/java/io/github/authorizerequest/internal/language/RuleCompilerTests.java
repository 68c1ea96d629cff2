package io.github.authorizerequest.internal.language;

import io.github.authorizerequest.internal.rule.Rule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.context.support.GenericApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The evaluator gives the same decisions, so only the tree shows that a rule was
 * compiled.
 */
class RuleCompilerTests {

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			hasRole('A') | AuthorityNode
			hasAllRoles('A', 'B') | FactoryNode
			isAuthenticated() | StateNode
			hasIpAddress('::1') | IpNode
			@orders.owns(authentication, #id) | BeanCallNode
			@orders.any('a', principal, request, authentication.name) | BeanCallNode
			@orders.owns(#root.principal) | InterpretedNode
			@orders?.owns(#id) | InterpretedNode
			@orders.self().owns(#id) | InterpretedNode
			hasRole(#name) | InterpretedNode
			""")
	void compilesTheCommonFormsAndNoOthers(String text, String node) {
		try (GenericApplicationContext context = new GenericApplicationContext()) {
			context.registerBean("orders", LanguageFixtures.Orders.class);
			context.refresh();
			Rule rule = LanguageFixtures.Site.compile(text, context);
			assertThat(rule.root().getClass().getSimpleName()).isEqualTo(node);
		}
	}

}
