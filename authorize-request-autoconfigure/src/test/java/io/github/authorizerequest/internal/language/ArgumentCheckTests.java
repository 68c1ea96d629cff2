package io.github.authorizerequest.internal.language;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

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
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.expression.spel.support.StandardTypeConverter;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionOperations;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class ArgumentCheckTests {

	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', commentCharacter = '~',
			textBlock = """
					@docs.owns(authentication, #ids) | this List does not fit owns(Authentication, long): Spring would pass only the first
					@docs.owns(authentication, #array) | only the first
					@docs.owns(authentication, #maybeIds) | only the first
					@docs.owns(authentication, {1, 2}) | only the first
					@docs.ownsAny(authentication, #ids, 3) | this List does not fit ownsAny(Authentication, long...)
					@docs.owns(#id, authentication) | this Long does not fit owns(Authentication, long)
					@docs.owns(authentication, authentication) | this Authentication does not fit
					@docs.owns(authentication, #form) | this Form does not fit
					@docs.owns(authentication, null) | null does not fit
					@docs.check(#root) | this WebSecurityExpressionRoot does not fit check(MethodSecurityExpressionOperations)
					@docs.either(true) | does not fit either(List<UUID>) or either(UUID)
					#ids.?[!@docs.owns(authentication, #this)].isEmpty() | did you mean #root.authentication?
					#ids.![hasRole('A')].contains(true) | did you mean #root.hasRole('A')?
					#array.?[@docs.owns(#this, #this)].length > 0 | this Long does not fit
					""")
	void refusesACallThatCannotMeanWhatItSays(String rule, String message) {
		assertThat(app(rule).refusal()).contains("Documents#documents", message);
	}

	@ParameterizedTest
	@ValueSource(strings = { "#ids.?[!@docs.owns(#root.authentication, #this)].isEmpty()",
			"@docs.ownsAll(authentication, #ids)", "@docs.ownsAny(authentication, #ids) and #ids.size() == 1" })
	void aRuleThatTakesEachValueStopsTheSecondOne(String rule, CapturedOutput output) {
		try (App app = app(rule).start()) {
			app.allows("USER", "/documents?ids=1");
			app.denies("USER", "/documents?ids=1,2");
		}
		assertThat(output).doesNotContain("Check the rule");
	}

	@ParameterizedTest
	@ValueSource(strings = { "@docs.owns(authentication, #ids.?[true])", "@docs.owns(authentication, #ids ?: 1)",
			"@lazy.owns(authentication, #ids)", "@docs.ownsAll(authentication, {#ids})" })
	void whereOnlyARequestShowsSeveralValuesItIsDenied(String rule, CapturedOutput output) {
		try (App app = app(rule).start()) {
			app.allows("USER", "/documents?ids=1");
			app.denies("USER", "/documents?ids=1,2");
		}
		assertThat(output).contains("Only the first of 2 values would be converted to");
	}

	@ParameterizedTest
	@ValueSource(strings = { "@docs.owns(authentication, #text)", "@docs.owns(authentication, {#id})",
			"@lazy.owns(#id, authentication)", "@docs.ownsAny(authentication, #text, 3)",
			"#forms.?[!on].isEmpty() and @docs.owns(authentication, #id)" })
	void acceptsWhatSpringConvertsOrOnlyASubclassHas(String rule) {
		try (App app = app(rule).start()) {
			app.allows("USER", "/documents?id=1&text=1&forms=true");
			app.denies("USER", "/documents?id=2&text=2&forms=true");
		}
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', commentCharacter = '~', textBlock = """
			@docs.named(authentication) | does not fit named(String), unless its value is of a subtype that does
			#forms.?[!@docs.owns(authentication, 1)].isEmpty() | did you mean #root.authentication?
			""")
	void warnsWhereOnlyASubtypeCouldMakeItWork(String rule, String warning, CapturedOutput output) {
		app(rule).start().close();
		assertThat(output).contains(warning);
	}

	@Test
	void anUnknownNameBesideAMethodSecurityHandlerPointsToTheManual() {
		for (String rule : List.of("isMember(#id)", "#tenant == 'a'", "#isMember(#id)", "tenant == 'a'")) {
			assertThat(app(rule)
				.withBean("handler", MethodSecurityExpressionHandler.class,
						new DefaultMethodSecurityExpressionHandler())
				.refusal()).contains("see \"Port a custom function or variable\" in docs/how-to.md");
		}
		assertThat(app("isMember(#tenant)").refusal()).contains("no such function").doesNotContain("how-to");
	}

	@Test
	void aConverterOfTheApplicationsForAWholeListIsRespected() {
		try (App app = app("@docs.owns(authentication, #ids)").withBean("handler", Largest.class, new Largest())
			.start()) {
			app.allows("USER", "/documents?ids=0,1");
			app.denies("USER", "/documents?ids=1,2");
		}
	}

	private static App app(String rule) {
		return App.of(Documents.class, Beans.class).with("rule=" + rule);
	}

	@RestController
	static class Documents {

		@AuthorizeRequest("${rule}")
		@GetMapping("/documents")
		String documents(@RequestParam(required = false) List<Long> ids, @RequestParam(required = false) long[] array,
				@RequestParam Optional<List<Long>> maybeIds, @RequestParam(required = false) Long id,
				@RequestParam(required = false) String text, @RequestParam(required = false) Form form,
				@RequestParam(required = false) List<Form> forms) {
			return Handlers.ran();
		}

	}

	static class Largest extends DefaultHttpSecurityExpressionHandler {

		@Override
		@SuppressWarnings("unchecked")
		public EvaluationContext createEvaluationContext(Supplier<? extends Authentication> caller,
				RequestAuthorizationContext request) {
			DefaultConversionService conversions = new DefaultConversionService();
			conversions.addConverter(List.class, Long.class, (ids) -> Collections.max((List<Long>) ids));
			StandardEvaluationContext context = (StandardEvaluationContext) super.createEvaluationContext(caller,
					request);
			context.setTypeConverter(new StandardTypeConverter(conversions));
			return context;
		}

	}

	public static class Form {

		public final String on;

		public Form(String on) {
			this.on = on;
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Beans {

		@Bean
		Docs docs() {
			return new Docs();
		}

		@Bean
		@Lazy
		Docs lazy() {
			return new MoreDocs();
		}

	}

	public static class Docs {

		public boolean owns(Authentication caller, long id) {
			return id == 1;
		}

		public boolean ownsAll(Authentication caller, List<Long> ids) {
			return ids.stream().allMatch((id) -> id == 1);
		}

		public boolean ownsAny(Authentication caller, long... ids) {
			return Arrays.stream(ids).anyMatch((id) -> id == 1);
		}

		public boolean check(MethodSecurityExpressionOperations operations) {
			return true;
		}

		public boolean named(String name) {
			return true;
		}

		public boolean either(UUID id) {
			return true;
		}

		public boolean either(List<UUID> ids) {
			return true;
		}

	}

	public static class MoreDocs extends Docs {

		public boolean owns(long id, Authentication caller) {
			return id == 1;
		}

	}

}
