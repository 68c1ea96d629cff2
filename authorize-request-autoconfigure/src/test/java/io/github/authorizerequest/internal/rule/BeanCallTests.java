package io.github.authorizerequest.internal.rule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.language.LanguageFixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.mock.web.MockHttpServletRequest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

class BeanCallTests {

	static Stream<Arguments> calls() {
		return Stream.of(arguments("number", 7L, "direct 7"), arguments("any", "7", "direct 7"),
				arguments("number", "7", "Spring 7"), arguments("any", Optional.of(7), "Spring 7"),
				arguments("list", List.of("07"), "Spring [7]"), arguments("many", "7", "Spring [7]"),
				arguments("array", new String[] { "7" }, "Spring [7]"),
				arguments("numbers", new Numbers(), "Spring []"), arguments("counts", new Counts(), "Spring {}"));
	}

	@ParameterizedTest
	@MethodSource("calls")
	void callsDirectlyOnlyWhereSpringWouldConvertNothing(String method, Object value, String call) {
		Probe probe = new Probe();
		try (GenericApplicationContext context = new GenericApplicationContext()) {
			// Start-up must not see the class, or it would hold the calls to the declared
			// type of #id.
			context.registerBean("probe", Object.class, () -> probe, (definition) -> definition.setLazyInit(true));
			context.refresh();
			Rule rule = LanguageFixtures.Site.compile("@probe." + method + "(#id)", context);
			assertThat(new Evaluation(rule, Callers.ANONYMOUS, new MockHttpServletRequest(), Map.of(), (name) -> value)
				.grants(Callers.ANONYMOUS)).isFalse();
			assertThat(probe.call).isEqualTo(call);
		}
	}

	@Test
	void findsTheMethodAgainWhenTheBeansClassChanges() {
		Iterator<Object> beans = List.<Object>of(new Lenient(), new Strict()).iterator();
		try (GenericApplicationContext context = new GenericApplicationContext()) {
			context.registerBean("check", Object.class, beans::next, (definition) -> definition.setScope("prototype"));
			context.refresh();
			Rule rule = LanguageFixtures.Site.compile("@check.allows('x')", context);
			Evaluation evaluation = new Evaluation(rule, Callers.ANONYMOUS, new MockHttpServletRequest(), Map.of(),
					Variables.NONE);
			assertThat(evaluation.grants(Callers.ANONYMOUS)).isTrue();
			assertThat(evaluation.grants(Callers.ANONYMOUS)).isFalse();
		}
	}

	static class Lenient {

		public boolean allows(Object value) {
			return true;
		}

	}

	static class Strict extends Lenient {

		public boolean allows(String value) {
			return false;
		}

	}

	static class Numbers extends ArrayList<Integer> {

	}

	static class Counts extends HashMap<String, Integer> {

	}

	static class Probe {

		String call;

		public boolean any(Object value) {
			boolean interpreted = StackWalker.getInstance()
				.walk((frames) -> frames
					.anyMatch((frame) -> frame.getClassName().equals(MethodReference.class.getName())));
			this.call = (interpreted ? "Spring " : "direct ") + value;
			return false;
		}

		public boolean number(long value) {
			return any(value);
		}

		public boolean list(List<Integer> values) {
			return any(values);
		}

		public boolean many(String... values) {
			return any(List.of(values));
		}

		public boolean array(String[] values) {
			return many(values);
		}

		public boolean numbers(Numbers values) {
			return any(values);
		}

		public boolean counts(Counts values) {
			return any(values);
		}

	}

}
