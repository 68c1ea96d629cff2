package io.github.authorizerequest.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

import io.github.authorizerequest.internal.language.LanguageFixtures.Orders;
import io.github.authorizerequest.internal.language.LanguageFixtures.Site;
import io.github.authorizerequest.internal.rule.Node;
import io.github.authorizerequest.internal.rule.Rule;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.expression.Expression;
import org.springframework.expression.ParserContext;
import org.springframework.expression.common.LiteralExpression;
import org.springframework.expression.common.TemplateAwareExpressionParser;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;

import static org.assertj.core.api.Assertions.assertThat;

class RuleCheckTests {

	private final GenericApplicationContext context = new GenericApplicationContext();

	private KnownNames known = new KnownNames(Set.of(), Set.of());

	@BeforeEach
	void start() {
		this.context.registerBean("orders", Orders.class, () -> {
			throw new AssertionError("Checking created a bean");
		}, (definition) -> definition.setLazyInit(true));
		this.context.registerBean("vague", Runnable.class, () -> null, (definition) -> definition.setLazyInit(true));
		this.context.getEnvironment()
			.getPropertySources()
			.addFirst(new MapPropertySource("test", Map.of("role", "ADMIN", "long", "x".repeat(10_001))));
		this.context.refresh();
	}

	// JUnit would take a row that begins with a variable for a comment.
	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', commentCharacter = '~',
			textBlock = """
					hasRol('ADMIN') | hasRol | no such function; did you mean hasRole?
					permitAll or hasRol('A') | hasRol | no such function
					!hasRol('A') | hasRol | no such function
					true ? true : hasRol('A') | hasRol | no such function
					hasRol('A') ? true : false | hasRol | no such function
					(true ? nope : 1) == 1 | nope | no such property
					(true ? 1 : nope) == 1 | nope | no such property
					('x' ? 1 : 2) == 1 | 'x' | not a decision
					#root.hasRol('A') | hasRol | no such function
					#root.hasRole('') | '' | the name is empty
					#hasRole('A') | #hasRole | no such function; did you mean hasRole?
					hasRole('A' | ( | bad syntax
					hasRole('A') andd true | a | bad syntax
					hasRole('A) | ' | bad syntax
					hasRole(ADMIN) | ADMIN | did you mean 'ADMIN' in quotes, or the variable #ADMIN?
					hasRole(admin) | admin | Spring's constant
					hasRole(null) | null | the name is empty
					hasAnyRole({'A', ' '}) | ' ' | the name is empty
					hasRole('{value}') | '{value}' | unresolved template
					ADMIN | ADMIN | did you mean hasRole('ADMIN')?
					READ | READ | did you mean hasRole('READ')?
					'ADMIN' | 'ADMIN' | this gives String, not a decision (a boolean, an AuthorizationResult or an AuthorizationManager); did you mean hasRole('ADMIN')?
					permitAl | permitAl | did you mean permitAll?
					principle.name == 'x' | principle | did you mean principal?
					hasIpAddress | hasIpAddress | did you mean hasIpAddress(...)?
					orders.owns(1) | orders | did you mean @orders?
					hasRole() | hasRole | hasRole takes 1, not 0
					hasRole('A', 'B') | hasRole | did you mean hasAnyRole?
					hasAnyRole() | hasAnyRole | Spring Security rejects these arguments
					@order.owns(#id) | order | no such bean; did you mean orders? In a test slice, @Import its class, or mock it with @MockitoBean(name = "order")
					@nothingLikeIt.owns() | nothingLikeIt | no such bean. In a test slice
					@orders.own(#id) | own | no such public method on Orders; did you mean owns?
					@orders.hidden() | hidden | no such public method
					@orders.owns() | owns | owns takes 1 or 2, not 0
					@orders.any() | any | any takes at least 1, not 0
					@orders.opn | opn | no such property on Orders; did you mean open?
					@orders.owns(#idd) | #idd | no #idd
					@orders.count() | count | this gives int
					@orders.touch() | touch | this gives void
					@orders.label(1) | label | not a decision
					@orders.count() and true | count | not a decision
					#id | #id | this gives long
					#id == '1' | == | Long never equals String
					#name != 1 | != | String never equals Integer
					hasScope('read') | hasScope | no such function; did you mean hasAuthority('SCOPE_read')?
					hasAnyScope('read', #name) | hasAnyScope | did you mean hasAnyAuthority('SCOPE_read', 'SCOPE_' + #name)?
					#id = 1 | = | a rule cannot assign; did you mean ==?
					#id++ > 1 | ++ | a rule cannot assign
					#id + 1 | + | not a decision
					null | null | this gives null
					{true} | {true} | this gives List
					{a: true} | {a: true} | this gives Map
					{a: nope}.isEmpty() | nope | no such property
					principal.tags[nope.x] == 1 | nope | no such property
					{'a'}.![#this[nope.x]].isEmpty() | nope | no such property
					true ; false | ; | bad syntax
					#id = | #id = | bad syntax
					{1}.?[true] | ?[ | this gives Collection
					{1}.![true] | ![ | this gives Collection
					{1}.![#nope].isEmpty() | #nope | no #nope
					{1}.?['x'].isEmpty() | 'x' | not a decision
					T(String) | T | this gives Class
					T(no.Such).ok() | no.Such | no such class
					hasIpAddress('localhost') | 'localhost' | not an IP address or range
					hasIpAddress('10.0.0.0/33') | '10.0.0.0/33' | not an IP address or range
					hasIpAddress(10) | 10 | not an IP address or range
					hasRole('${role}') or hasRole('${rol}') | ${rol} | unresolved placeholder: Could not resolve placeholder 'rol'
					hasRole('${role') | ${ | it has no closing brace
					""")
	void refusesAMistakeAndMarksItsPlace(String rule, String marked, String message) {
		assertThat(problems(rule)).singleElement().satisfies((problem) -> {
			assertThat(problem.message()).contains(message);
			assertThat(problem.rule().substring(problem.start(), problem.end())).isEqualTo(marked);
		});
	}

	@ParameterizedTest
	@ValueSource(strings = { "principal.tenant == #name", "principal.enabled", "authentication.details.anything()",
			"hasRole('${role}')", "hasRole('${none:A}')",
			"authentication.authorities.?[#this.authority == 'x'].size() > 0",
			"authentication.authorities.?[authority.startsWith(#name)].size() > 0",
			"authentication.authorities.![authority].contains('x')", "{true}.^[#this]",
			"principal.groups.?[hasRole('')].isEmpty()", "#root.hasRole('A')",
			"T(java.time.LocalDate).now().year > 2000", "T(Math).abs(#id) == 1", "#id instanceof T(long)",
			"{'a', 'b'}.contains(#name)", "{a: true, b: false}[a]", "principal.groups.![{label}].isEmpty()",
			"#root.principal.hasRole('')", "@orders.owns(#id)", "@orders.owns(authentication, #id)", "@orders.any('a')",
			"@orders.any('a', 'b', 'c')", "@orders.mixed(1)", "@orders.open", "@orders.field", "@orders.result()",
			"@orders.count() > 1", "@orders.self().whatever()", "@orders.label(1) == 1", "@orders.label('a') == 'a'",
			"@vague.anything(1)", "@orders?.owns(#id)", "hasRole(#name)", "hasIpAddress(#name)",
			"hasPermission(#id, 'Order', read)", "#name matches '[a-z]{2}'", "#id between {1, 2}", "#id == 1",
			"#name == 'x'", "principal.admin ?: false", "true ? true : null", "new java.lang.String('x') == #name",
			"request.getHeader('X') == 'y'", "#name == '(((' or #name == \"?\"" })
	void acceptsWhatCouldWork(String rule) {
		assertThat(problems(rule)).isEmpty();
	}

	@Test
	void refusesAHandlerWhoseParserGivesNoSpel() {
		this.context.registerBean(DefaultHttpSecurityExpressionHandler.class, () -> {
			DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
			handler.setExpressionParser(new TemplateAwareExpressionParser() {
				@Override
				protected Expression doParseExpression(String text, ParserContext parserContext) {
					return new LiteralExpression(text);
				}
			});
			return handler;
		});
		assertThat(problems("true")).singleElement().extracting(Problem::message).asString().contains("not give SpEL");
	}

	@Test
	void refusesABlankRule() {
		assertThat(problems(" \n")).singleElement().extracting(Problem::message).asString().contains("blank");
	}

	@Test
	void reportsEachMistakeOfARuleUnderItsPlace() {
		assertThat(new InvalidRulesException(problems("hasRol('A')\nor @orders.owns(#x)")))
			.hasMessage(String.join("\n", "1 @AuthorizeRequest rule cannot be enforced:", "", "Site",
					"    hasRol('A') or @orders.owns(#x)", "    ^^^^^^ no such function; did you mean hasRole?",
					"    hasRol('A') or @orders.owns(#x)", "                                ^^ no #x"));
	}

	@Test
	void showsOnlyTheNeighbourhoodOfAMistakeInALongRule() {
		String[] lines = problems("true or ".repeat(100) + "nope" + " or true".repeat(100)).get(0)
			.describe()
			.split("\n");
		assertThat(lines[0]).hasSize(210).startsWith("    ...").endsWith("...");
		assertThat(lines[1].indexOf("^^^^ ")).isEqualTo(lines[0].indexOf("nope"));
		assertThat(new Problem("x", "true", "why").describe()).isEqualTo("    true\n    why");
		assertThat(new Problem("x", "", "why").describe()).isEqualTo("    why");
	}

	@Test
	void checksRolesAndAuthoritiesEachOnlyWhenDeclared() {
		this.known = new KnownNames(Set.of("ADMIN", "ROLE_USER"), Set.of());
		assertThat(problems("hasAnyRole('ROLE_ADMIN', 'USER') or hasAuthority('x')")).isEmpty();
		assertThat(problems("hasAllRoles('ADMN')")).singleElement()
			.extracting(Problem::message)
			.isEqualTo("not in authorize-request.known-roles; did you mean ADMIN?");
		this.known = new KnownNames(Set.of(), Set.of("orders:read"));
		assertThat(problems("hasRole('X') or hasAuthority('orders:read')")).isEmpty();
		assertThat(problems("hasAuthority('order:read')")).singleElement()
			.extracting(Problem::message)
			.asString()
			.endsWith("known-authorities; did you mean orders:read?");
		this.known = new KnownNames(Set.of("ADMIN"), Set.of("orders:read"));
		assertThat(problems("hasAuthority('ROLE_ADMIN')")).isEmpty();
	}

	@Test
	void refusesARuleOverTenThousandCharacters() {
		assertThat(problems("true" + " ".repeat(9_996))).isEmpty();
		assertThat(problems("true" + " or true".repeat(1_249))).isEmpty();
		for (String rule : List.of("true" + " ".repeat(9_997), "${long}", "(".repeat(1_000_000))) {
			assertThat(problems(rule)).singleElement()
				.extracting(Problem::message)
				.asString()
				.contains("longer than 10,000");
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', ignoreLeadingAndTrailingWhitespace = false, value = { "(|true|)", "!|true|",
			"not |true|", "true?true:|true|", "@vague.x(|true|)", "@vague.x(1,|true|)", "${a:|true|}" })
	void refusesARuleOverAHundredLevelsDeep(String open, String middle, String close) {
		IntFunction<String> nested = (depth) -> open.repeat(depth) + middle
				+ ((close != null) ? close : "").repeat(depth);
		assertThat(problems(nested.apply(open.startsWith("@") ? 50 : 100))).isEmpty();
		for (int depth : new int[] { 101, 800 }) {
			assertThat(problems(nested.apply(depth))).singleElement()
				.extracting(Problem::message)
				.asString()
				.contains("100 levels deep");
		}
	}

	@Test
	void depthIsNestingAndNotLength() {
		assertThat(problems("!(true) or ".repeat(300) + "true")).isEmpty();
		assertThat(problems("{" + "true ? 1 : 2, ".repeat(200) + "1}.isEmpty()")).isEmpty();
		assertThat(problems("principal" + "?.a".repeat(200) + ".?[true]".repeat(200) + ".isEmpty()")).isEmpty();
		assertThat(problems("'" + "(".repeat(200) + "' == \"" + "!".repeat(200) + "\"")).isEmpty();
		assertThat(problems("1" + "+1".repeat(4_000) + " > 0")).singleElement()
			.extracting(Problem::message)
			.asString()
			.contains("100 levels deep");
		assertThat(problems("!(".repeat(51) + "true" + ")".repeat(51))).extracting(Problem::start).containsExactly(100);
		assertThat(problems("(" + "true?true:".repeat(200) + "true)")).extracting(Problem::start).containsExactly(995);
		assertThat(problems("#id" + "=1".repeat(4_000))).isNotEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "abc,abd,true", "abc,ABC,true", "abc,axy,true", "abc,xyz,false", "a,ab,true", "a,abc,false",
			"abcdefghi,abcdef,true", "abcdefghi,defghi,true", "abcdefghijkl,abcdefgh,false",
			"abcdefghi,abcdewxyz,false", "defghi,abcdefghi,true" })
	void suggestsOnlyANearName(String wrong, String name, boolean near) {
		assertThat(Suggestions.didYouMean(wrong, List.of(name))).isEqualTo(near ? "; did you mean " + name + "?" : "");
	}

	private List<Problem> problems(String rule) {
		List<Problem> problems = new ArrayList<>();
		Rule compiled = new RuleLanguage(this.context, this.known, MockHttpServletRequest::new).compile(rule,
				new Site(), this.context, problems);
		if (!problems.isEmpty()) {
			assertThat(compiled.root()).isEqualTo(new Node.Constant(false));
		}
		return problems;
	}

}
