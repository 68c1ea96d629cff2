package io.github.authorizerequest.internal.language;

import java.io.Serializable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.DecisionStrategy;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.core.Authentication;
import org.springframework.util.StringUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds the check of arguments to Spring's evaluator. Each sample with several values
 * holds 11 and then 22, so a method that did not get 22 lost a value.
 */
class ArgumentOracleTests {

	private static final Authentication CALLER = HeaderLogin.caller("USER");

	/** The values that each component of {@link Declared} may have. */
	private static final Map<String, List<Object>> SAMPLES = new TreeMap<>(Map.ofEntries(Map.entry("id", List.of(33L)),
			Map.entry("ordinal", List.of(0, 33)), Map.entry("text", List.of("33", "LOW", "0-0-0-0-33")),
			Map.entry("chars", List.of("33", new StringBuilder("33"))),
			Map.entry("number", List.of(0, 33L, BigInteger.TWO)),
			Map.entry("serializable", List.of("33", 33L, new ArrayList<>(List.of(11L, 22L)), new UUID(0, 33))),
			Map.entry("uuid", List.of(new UUID(0, 33))), Map.entry("flag", List.of(true)),
			Map.entry("level", List.of(Level.LOW, Level.HIGH)), Map.entry("key", List.of(new Key(33L))),
			Map.entry("named", List.of(Level.LOW, new Fancy("33"))),
			Map.entry("plain", List.of(new Plain(), new Fancy("33"))), Map.entry("caller", List.of(CALLER)),
			Map.entry("sealed", List.of(new Ticket())),
			Map.entry("ids", List.of(List.of(11L, 22L), new ArrayList<>(List.of(11L, 22L)), new NamedIds())),
			Map.entry("tags", List.of(new TreeSet<>(Set.of("11", "22")))),
			Map.entry("keys", List.of(List.of(new Key(11L), new Key(22L)))),
			Map.entry("nested", List.of(List.of(List.of(11L, 22L)))), Map.entry("iterable", List.of(List.of(11L, 22L))),
			Map.entry("array", List.of(new long[] { 11, 22 })),
			Map.entry("texts", List.<Object>of(new String[] { "11", "22" }, new String[] { "11", "22", "44" })),
			Map.entry("bytes", List.of(new byte[] { 11, 22 })), Map.entry("maybe", List.of(Optional.of(33L))),
			Map.entry("maybeIds", List.of(Optional.of(List.of(11L, 22L)))),
			Map.entry("map", List.of(Map.of("a", 33L)))));

	private final Recorder recorder = new Recorder();

	private final List<String> wrong = new ArrayList<>();

	private int refused;

	private int accepted;

	private int stopped;

	@ParameterizedTest
	@ValueSource(strings = { "plain", "interface proxy", "class proxy" })
	void whatIsRefusedFailsInSpringOrLosesValuesAndNothingElseChanges(String kind) {
		ProxyFactory proxies = new ProxyFactory(this.recorder);
		proxies.setProxyTargetClass(kind.equals("class proxy"));
		Object bean = kind.equals("plain") ? this.recorder : proxies.getProxy();
		try (GenericApplicationContext context = new GenericApplicationContext()) {
			context.getBeanFactory().registerSingleton("bean", bean);
			context.refresh();
			RuleLanguage language = new RuleLanguage(context, new KnownNames(Set.of(), Set.of()),
					MockHttpServletRequest::new);
			List<String> names = List.copyOf(SAMPLES.keySet());
			for (String method : new TreeSet<>(Members.methodNames(Methods.class))) {
				names.forEach((name) -> compare(language, context, method, List.of(name)));
			}
			Random random = new Random(1);
			for (int i = 0; i < 400; i++) {
				compare(language, context, List.of("callerAndId", "textAndIds", "longs", "keys", "objects").get(i % 5),
						List.of(names.get(random.nextInt(names.size())), names.get(random.nextInt(names.size()))));
			}
		}
		assertThat(this.wrong).isEmpty();
		assertThat(List.of(this.refused, this.accepted)).allMatch((count) -> count > 300);
		assertThat(this.stopped).isPositive();
	}

	private void compare(RuleLanguage language, GenericApplicationContext context, String method, List<String> names) {
		String text = "@bean." + method + "(#" + String.join(", #", names) + ")";
		List<Problem> problems = new ArrayList<>();
		Rule rule = language.compile(text, new Site(), context, problems);
		this.refused += problems.isEmpty() ? 0 : 1;
		for (Object first : SAMPLES.get(names.get(0))) {
			for (Object last : SAMPLES.get(names.get(names.size() - 1))) {
				Map<String, Object> values = new HashMap<>(Map.of(names.get(0), first));
				values.put(names.get(names.size() - 1), last);
				String got = inSpring(text, values, context);
				boolean lost = got != null
						&& StringUtils.countOccurrencesOf(got, "22") < StringUtils.countOccurrencesOf(got, "11");
				boolean works = got != null && !lost;
				boolean granted = new RuleAuthorizer(() -> DecisionStrategy.DIRECT)
					.wouldGrant(new Evaluation(rule, CALLER, new MockHttpServletRequest(), Map.of(), values::get));
				this.accepted += granted ? 1 : 0;
				this.stopped += (lost && problems.isEmpty() && !granted) ? 1 : 0;
				// Bytes count as one value, whatever Spring makes of them.
				if (granted != works && !(lost && names.contains("bytes"))) {
					this.wrong.add(text + " with " + values + " gives Spring's method " + got + " "
							+ problems.stream().map(Problem::message).toList());
				}
			}
		}
	}

	private String inSpring(String text, Map<String, Object> values, GenericApplicationContext context) {
		StandardEvaluationContext evaluation = new StandardEvaluationContext();
		evaluation.setBeanResolver(new BeanFactoryResolver(context));
		evaluation.setVariables(values);
		try {
			new SpelExpressionParser().parseExpression(text).getValue(evaluation);
			return this.recorder.got;
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

	static class Site implements RuleSite {

		@Override
		public String describe() {
			return "Site";
		}

		@Override
		public ResolvableType variableType(String name) {
			return ResolvableType.forMethodReturnType(Members.getter(Declared.class, name));
		}

	}

	record Declared(long id, int ordinal, String text, CharSequence chars, Number number, Serializable serializable,
			UUID uuid, boolean flag, Level level, Key key, Named named, Plain plain, Authentication caller, Pass sealed,
			List<Long> ids, Set<String> tags, List<Key> keys, List<List<Long>> nested, Iterable<Long> iterable,
			long[] array, String[] texts, byte[] bytes, Optional<Long> maybe, Optional<List<Long>> maybeIds,
			Map<String, Long> map) {
	}

	public interface Named {

	}

	public enum Level implements Named {

		LOW, HIGH

	}

	public record Key(Long id) {
	}

	public sealed interface Pass {

	}

	public record Ticket() implements Pass {

		public UUID toUUID() {
			return new UUID(0, 33);
		}

	}

	public static class Plain {

		@Override
		public String toString() {
			return "plain";
		}

	}

	/**
	 * A subtype that Spring can convert in ways that its supertypes do not show.
	 */
	public static class Fancy extends Plain implements Named {

		public Fancy(String text) {
		}

		public Long toLong() {
			return 33L;
		}

	}

	public static class NamedIds extends ArrayList<Long> implements Named {

		NamedIds() {
			super(List.of(11L, 22L));
		}

	}

	public static class Recorder implements Methods {

		String got;

		@Override
		public boolean take(Object value) {
			this.got = Arrays.deepToString(new Object[] { value });
			return true;
		}

	}

	public interface Methods {

		boolean take(Object value);

		default boolean ofLongPrimitive(long value) {
			return take(value);
		}

		default boolean ofLong(Long value) {
			return take(value);
		}

		default boolean ofInt(int value) {
			return take(value);
		}

		default boolean ofDouble(double value) {
			return take(value);
		}

		default boolean ofString(String value) {
			return take(value);
		}

		default boolean ofCharsequence(CharSequence value) {
			return take(value);
		}

		default boolean ofNumber(Number value) {
			return take(value);
		}

		default boolean ofObject(Object value) {
			return take(value);
		}

		default boolean ofSerializable(Serializable value) {
			return take(value);
		}

		default boolean ofUuid(UUID value) {
			return take(value);
		}

		default boolean ofAuthentication(Authentication value) {
			return take(value);
		}

		default boolean ofPrincipal(Principal value) {
			return take(value);
		}

		default boolean ofKey(Key value) {
			return take(value);
		}

		default boolean ofNamed(Named value) {
			return take(value);
		}

		default boolean ofPlain(Plain value) {
			return take(value);
		}

		default boolean ofTicket(Ticket value) {
			return take(value);
		}

		default boolean ofLevel(Level value) {
			return take(value);
		}

		default boolean ofListLong(List<Long> value) {
			return take(value);
		}

		default boolean ofSetString(Set<String> value) {
			return take(value);
		}

		default boolean ofCollectionAny(Collection<?> value) {
			return take(value);
		}

		default boolean ofIterableLong(Iterable<Long> value) {
			return take(value);
		}

		default boolean ofListListLong(List<List<Long>> value) {
			return take(value);
		}

		default boolean ofListKey(List<Key> value) {
			return take(value);
		}

		default boolean ofLongarray(long[] value) {
			return take(value);
		}

		default boolean ofStringarray(String[] value) {
			return take(value);
		}

		default boolean ofOptionalLong(Optional<Long> value) {
			return take(value);
		}

		default boolean ofOptionalListLong(Optional<List<Long>> value) {
			return take(value);
		}

		default boolean ofStreamLong(Stream<Long> value) {
			return take(value.toList());
		}

		default boolean ofMapStringLong(Map<String, Long> value) {
			return take(value);
		}

		default boolean ofBytebuffer(ByteBuffer value) {
			return take(value.array());
		}

		default boolean ofBiginteger(BigInteger value) {
			return take(value);
		}

		default boolean longs(long... value) {
			return take(value);
		}

		default boolean strings(String... value) {
			return take(value);
		}

		default boolean objects(Object... value) {
			return take(value);
		}

		default boolean keys(Key... value) {
			return take(value);
		}

		default boolean oneOrAll(long value) {
			return take(value);
		}

		default boolean oneOrAll(List<Long> value) {
			return take(value);
		}

		default boolean keyOrCaller(Key value) {
			return take(value);
		}

		default boolean keyOrCaller(Authentication value) {
			return take(value);
		}

		default boolean callerAndId(Authentication caller, long value) {
			return take(value);
		}

		default boolean textAndIds(String text, long... value) {
			return take(text + Arrays.toString(value));
		}

	}

}
