package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class ArrayTemplatesTests {

	private final List<String> mistakes = new ArrayList<>();

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			!hasAnyRole('{v}') | !hasAnyRole('A', 'B')
			not hasAllRoles ( "{v}" ) | not hasAllRoles ( "A", "B" )
			hasAnyAuthority('x', 'SCOPE_{v}', '{w}') | hasAnyAuthority('x', 'SCOPE_A', 'SCOPE_B', 'C', 'D')
			!#root.hasAllAuthorities('{v}:{one}') | !#root.hasAllAuthorities('A:{one}', 'B:{one}')
			!#this.hasAnyRole('{v}') | !#this.hasAnyRole('A', 'B')
			hasAnyRole({'{v}'}) | hasAnyRole({'A', 'B'})
			!{'{v}'}.contains(authentication.name) | !{'A', 'B'}.contains(authentication.name)
			'it''s (' != #a and hasAnyRole(@b.c(')'), '{v}') | 'it''s (' != #a and hasAnyRole(@b.c(')'), 'A', 'B')
			""")
	void spreadsWhereTheRuleTakesAList(String text, String expected) {
		assertThat(spread(text)).isEqualTo(expected);
		assertThat(this.mistakes).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "!hasRole('{v}')", "hasAuthority(\"SCOPE_{v}\")", "hasIpAddress('{v}')",
			"hasAnyAuthority('SCOPE_' + '{v}')", "hasAnyRole('{v}'.toUpperCase())", "hasAnyRole(('{v}'))",
			"hasAnyAuthority('{v}:{w}')", "hasAnyRole(#a ? '{v}' : 'X')", "hasRole('{v}') or #a.split(',').length > 1",
			"hasRole('{v}'", "#a[0] and !#this?.hasRole('{v}')" })
	void refusesWhereTheJoinedTextWouldBeOneName(String text) {
		spread(text);
		assertThat(this.mistakes).singleElement().asString().startsWith("{v} has several values");
	}

	@ParameterizedTest
	@ValueSource(strings = { "hasAnyRole('{v}'.split(','))", "hasAnyRole(('{v}').toUpperCase().split(','))",
			"hasAnyRole({v})", "@b.hasAnyRole('{v}')", "@b. hasRole('{v}')", "hasAnyRole(@b.roles('{v}'))",
			"@b.any({'{v}'})", "hasPermission(#id, '{v}')", "hasRole('{v}'.contains('A') ? 'X' : 'Y')",
			"hasRole('{one}')", "hasAnyRole('${v}')", "1 == '{v}'.length()", ") '{v}'",
			"#a.?[#this.hasRole('{v}')].empty", "hasAnyRole('X,{v},{w}'.split(','))",
			"hasAnyRole(('X,' + '{v}').split(','))", "T(java.util.List).of('{v}'.split(',')).contains(#a)",
			"@b.of('{v}')", "hasAnyAuthority('ROLE_{v}'.replace(',', ',ROLE_').split(','))" })
	void leavesTheJoinedTextWhereItMayBeWanted(String text, CapturedOutput output) {
		assertThat(spread(text)).isEqualTo(text);
		assertThat(this.mistakes).isEmpty();
		assertThat(output).doesNotContain("joined with commas");
	}

	@ParameterizedTest
	@ValueSource(strings = { "authentication.name != '{v}'", "'{v}' ne #a", "!#a.equals('{v}')",
			"!authentication.authorities.![authority].contains('ROLE_{v}')",
			"!T(java.util.List).of('{v}').contains(#a)", "!T(java.util.Arrays).asList('X', '{v}').contains(#a)" })
	void warnsOfAComparisonWithTheJoinedText(String text, CapturedOutput output) {
		assertThat(spread(text)).isEqualTo(text);
		assertThat(output).contains("write {'{v}'}.contains(...)");
	}

	@ParameterizedTest
	@ValueSource(strings = { "!hasAnyAuthority('ROLE_{v}'.split(','))", "!hasAnyAuthority('{v}:read'.split(','))",
			"!hasAnyAuthority(('ROLE_' + '{v}').split(','))", "{'x'}.containsAll('{w},ROLE_{v}'.split(','))" })
	void warnsOfAPrefixOrSuffixThatReachesOneValue(String text, CapturedOutput output) {
		assertThat(spread(text)).isEqualTo(text);
		assertThat(this.mistakes).isEmpty();
		assertThat(output).contains("splits {v}", "only the first");
	}

	@Test
	void eachValueCountsInAnApplication() {
		try (App app = App.of(Pages.class).start()) {
			for (String path : List.of("/none", "/split", "/nested")) {
				app.guards(path, "ADMIN", "USER");
				app.denies("MANAGER", path);
			}
			app.guards("/one", "MANAGER", "USER");
		}
		assertThat(App.of(TooMany.class).refusal()).contains("TooMany#page", "write hasAnyRole('{value}')");
	}

	private String spread(String text) {
		return new ArrayTemplates(text).spread(Map.of("{v}", List.of("A", "B"), "{w}", List.of("C", "D")),
				(place, message) -> this.mistakes.add(message));
	}

	enum Role {

		USER, MANAGER

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("!hasAnyRole('{value}')")
	@interface NoneOf {

		String[] value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@NoneOf("{roles}")
	@interface Bars {

		Role[] roles();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("!hasAnyRole('{value}'.split(','))")
	@interface Split {

		Role[] value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("!hasRole('{value}')")
	@interface Not {

		Role[] value();

	}

	@RestController
	static class Pages {

		@NoneOf({ "USER", "MANAGER" })
		@GetMapping("/none")
		String none() {
			return Handlers.ran();
		}

		@Bars(roles = { Role.USER, Role.MANAGER })
		@GetMapping("/nested")
		String nested() {
			return Handlers.ran();
		}

		@Split({ Role.USER, Role.MANAGER })
		@GetMapping("/split")
		String split() {
			return Handlers.ran();
		}

		@Not(Role.USER)
		@GetMapping("/one")
		String one() {
			return Handlers.ran();
		}

	}

	@RestController
	static class TooMany {

		@Not({ Role.USER, Role.MANAGER })
		@GetMapping("/page")
		String page() {
			return Handlers.ran();
		}

	}

}
