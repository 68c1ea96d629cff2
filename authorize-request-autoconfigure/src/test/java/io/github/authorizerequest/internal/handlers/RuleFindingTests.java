package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.TimeUnit;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.handlers.InheritanceFixtures.Base;
import io.github.authorizerequest.internal.handlers.InheritanceFixtures.Competing;
import io.github.authorizerequest.internal.handlers.InheritanceFixtures.IsRole;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.OtherPackage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.AliasFor;
import org.springframework.security.core.annotation.ExpressionTemplateValueProvider;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class RuleFindingTests {

	@ParameterizedTest
	@ValueSource(strings = { "/private", "/final", "/static", "/package" })
	void guardsMethodsOfAnyKind(String path) {
		try (App app = App.of(Kinds.class).start()) {
			app.guards(path, "A", "B");
		}
	}

	@Test
	void aMethodRuleReplacesTheClassRule() {
		try (App app = App.of(Base.class).start()) {
			app.guards("/inherited", "A", "B");
			app.guards("/own", "C", "A");
		}
	}

	@Test
	void anInheritedHandlerPassesBothClassRules() {
		try (App app = App.of(Sub.class, Sibling.class).start()) {
			app.guards("/sub/inherited", "A,B", "A");
			app.denies("B", "/sub/inherited");
			app.guards("/sub/declared", "B", "A");
			app.guards("/sub/own", "C", "A,B");
			app.guards("/sibling/inherited", "A", "B");
			app.guards("/sibling/own", "D", "C");
		}
	}

	@Test
	void takesRulesFromInterfacesAndGenericSupertypes() {
		try (App app = App.of(Implementation.class).start()) {
			app.guards("/generic/1", "A", "B");
			app.denies("A", "/generic/0");
			app.guards("/overload/1", "B", "A");
			app.guards("/default", "B", "A");
		}
	}

	@Test
	void usesTheRuleOfTheClassThatALazyBeanTurnsOutToHave() {
		try (App app = App.of(DeclaredAsSupertype.class).start()) {
			app.guards("/inherited", "A,B", "A");
		}
	}

	@Test
	void fillsTemplatesOfMetaAnnotations() {
		try (App app = App.of(Templates.class).start()) {
			app.guards("/simple", "A", "B");
			app.guards("/nested", "B", "A");
			app.guards("/alias", "C", "A");
			app.guards("/typed", "B", "C");
			assertThat(app.rules().accessMap().routes()).extracting(AccessMap.Route::rule)
				.contains(
						"hasAnyRole('A','B') and {principal} != null and 'SECONDS java.lang.String gold' matches '\\p{Upper}.*'");
		}
	}

	@Test
	void refusesCompetingRulesAndUnknownTemplates() {
		assertThat(App.of(Competing.class).refusal()).startsWith("5 @AuthorizeRequest rules")
			.contains(
					"Competing#both (GET /both)\n    hasRole('A')\n    ^^^^^^^^^^^^ competing rules on Left#both and Right#both",
					"competing rules on Left and Right", "competing rules on Competing#twice",
					"competing rules on Competing#repeated",
					"^^^^^^^ unresolved template: @Misspelt has no such attribute; did you mean value?");
	}

	@Test
	void aRuleOnAMethodThatIsNotOverriddenDoesNotOpenTheHandler() {
		assertThat(App.of(Shadowing.class).refusal())
			.contains("Shadowed#shown\n    permitAll\n    this method is not a handler");
		assertThat(App.of(NotOverriding.class).refusal())
			.contains("Hidden#shown\n    permitAll\n    this method is not a handler");
	}

	@Test
	void takesTheRuleOfAProtectedMethodInAnotherPackage() {
		try (App app = App.of(Overriding.class).start()) {
			app.guards("/shown", "A", "B");
		}
	}

	@RestController
	static class Overriding extends OtherPackage.Visible {

		@Override
		@GetMapping("/shown")
		protected String shown() {
			return Handlers.ran();
		}

	}

	@RestController
	@IsRole("A")
	static class NotOverriding extends OtherPackage.Hidden {

		@GetMapping("/shown")
		void shown() {
		}

	}

	@RestController
	static class Kinds {

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/private")
		private String hidden() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/final")
		public final String fixed() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/static")
		static String shared() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@IsRole("A")
		@GetMapping("/package")
		String sameRuleTwice() {
			return Handlers.ran();
		}

	}

	@RequestMapping("/sub")
	@AuthorizeRequest("hasRole('B')")
	public static class Sub extends Base {

		@GetMapping("/declared")
		String declared() {
			return Handlers.ran();
		}

		@Override
		String own() {
			return Handlers.ran();
		}

	}

	@RequestMapping("/sibling")
	static class Sibling extends Base {

		@Override
		@AuthorizeRequest("hasRole('D')")
		String own() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest("hasRole('B')")
	interface Api<T> {

		@AuthorizeRequest("hasRole('A') and #id > 0")
		@GetMapping("/generic/{id}")
		String show(@PathVariable("id") T id);

		@GetMapping("/default")
		default String byDefault() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Implementation implements Api<Long> {

		@Override
		public String show(Long renamed) {
			return Handlers.ran();
		}

		@GetMapping("/overload/{id}")
		public String show(@PathVariable String id) {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class DeclaredAsSupertype {

		@Bean
		@Lazy
		Base controller() {
			return new Sub();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@IsRole("{team}")
	@interface InTeam {

		String team();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("")
	@interface Aliased {

		@AliasFor(annotation = AuthorizeRequest.class, attribute = "value")
		String rule();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("hasAnyRole({roles}) and {principal} != null and '{unit} {type} {tier}' matches '\\p{Upper}.*'")
	@interface Typed {

		String[] roles();

		TimeUnit unit() default TimeUnit.SECONDS;

		Class<?> type() default String.class;

		Tier tier() default Tier.GOLD;

	}

	enum Tier implements ExpressionTemplateValueProvider {

		GOLD;

		@Override
		public String getExpressionTemplateValue() {
			return "gold";
		}

	}

	@RestController
	static class Templates {

		@IsRole("A")
		@GetMapping("/simple")
		String simple() {
			return Handlers.ran();
		}

		@InTeam(team = "B")
		@GetMapping("/nested")
		String nested() {
			return Handlers.ran();
		}

		@Aliased(rule = "hasRole('C')")
		@GetMapping("/alias")
		String alias() {
			return Handlers.ran();
		}

		@Typed(roles = { "'A'", "'B'" })
		@GetMapping("/typed")
		String typed() {
			return Handlers.ran();
		}

	}

	static class Shadowed {

		@AuthorizeRequest("permitAll")
		private void shown() {
		}

	}

	@RestController
	@IsRole("A")
	static class Shadowing extends Shadowed {

		@GetMapping("/shown")
		void shown() {
		}

	}

}
