package io.github.authorizerequest.internal.language;

import java.io.Serializable;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.expression.spel.support.StandardTypeComparator;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class TypeCheckTests {

	private static final String HERE = TypeCheckTests.class.getName() + "$";

	private final GenericApplicationContext context = new GenericApplicationContext();

	@BeforeEach
	void start() {
		this.context.registerBean("orders", LanguageFixtures.Orders.class);
		this.context.refresh();
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', commentCharacter = '~', textBlock = """
			#id != authentication.name | #id.toString() != authentication.name
			authentication.name eq #uuid | #uuid.toString() == authentication.name
			#id == '7' | #id == 7
			#name != 7 | #name != '7'
			#rank != 'admin' | #rank != T(%Rank).ADMIN
			#rank != #name | #rank.name() != #name
			#view != 'all' | #view.orElse(null) != 'all'
			1 == #view | #view.orElse(null) == '1'
			#day != '2020-01-01' | #day.toString() != '2020-01-01'
			#flag != 'true' | #flag != true
			#letter == 'a' | #letter.toString() == 'a'
			#tags != 'a' | !#tags.contains('a')
			#name == {'a', 'b'} | {'a','b'}.contains(#name)
			#note.ownerId != authentication.name | #note.ownerId.toString() != authentication.name
			#form.ownerId != #root.authentication.name | #form.ownerId.toString() != #root.authentication.name
			request.getParameter('id') != #id | #id.toString() != request.getParameter('id')
			@orders.count() != #name.trim() | @orders.count().toString() != #name.trim()
			#name != T(%Rank).ADMIN | T(%Rank).ADMIN.name() != #name
			#id + 1 != 'x' + #name | (#id + 1).toString() != ('x' + #name)
			#note.ownerId.equals(authentication.name) | #note.ownerId.toString() == authentication.name
			#name != -1 | #name != '-1'
			authentication.authorities != 'X' | !hasAuthority('X')
			#id.equals(1) | #id == 1
			#array[0] != 1 | #array[0] != '1'
			#notes[0].ownerId != #name | #notes[0].ownerId.toString() != #name
			#notes.get(0).readers().getFirst() != #name | #notes.get(0).readers().getFirst().toString() != #name
			""")
	void refusesWhatIsNeverEqualAndAcceptsWhatWasMeant(String rule, String meant) {
		assertThat(problems(rule)).singleElement()
			.extracting(Problem::message)
			.asString()
			.contains(" never equals ", "always " + rule.contains("!="));
		assertThat(problems(meant)).isEmpty();
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', commentCharacter = '~',
			textBlock = """
					#rank != T(java.util.concurrent.TimeUnit).DAYS | Rank never equals TimeUnit
					#rank == 1 | Rank never equals Integer, so this is always false; give both sides the same type
					#flag == 1 | Boolean never equals Integer
					#tags == {'a'} | Set never equals List
					#array == 'a' | String[] never equals String
					#note == #name | Note never equals String
					#name == #lenient | String never equals Lenient
					!{'ADMIN', 'X'}.contains(#rank) | Rank never equals String, so this is always false; give both sides the same type, as with an enum's .name()
					!{1, 2}.contains(#id) | Long never equals Integer, so this is always false; give both sides the same type, as with .toString() or a literal such as '7', 7 or 7L
					!#note.readers.contains(#name) | String never equals UUID
					#tags.contains(#id) | Long never equals String
					#view == 'a' | compare what the Optional holds, with .orElse(null)
					#note.owner.contains(#id) | this Long does not fit contains(CharSequence)
					#notes != 'a' | List never equals String, so this is always true; search a collection with .contains(...)
					#notes[0].ownr == 1 | no such property on Note; did you mean owner?
					#rank == T(%Rank).ADMN | no such public constant on Rank; did you mean ADMIN?
					hasRole(T(%Form).ownerId) | no such public constant on Form
					T(%Rank).valuOf(#name) == #rank | no such public static method on Rank; did you mean valueOf?
					T(%Rank).name() == #name | no such public static method on Rank
					T(Math).abs() == 1 | abs takes 1, not 0
					#note.ownr == 1 | no such property on Note; did you mean owner?
					#note?.owner.lenght() == 1 | no such public method on String; did you mean length?
					#rank.nam == 'x' | no such property on Rank; did you mean name?
					#shape.corners == 1 | no such property on Shape
					#view.length() == 1 | no such public method on Optional
					authentication.name.startWith('a') | did you mean startsWith?
					#note.ownerId | this gives UUID, not a decision
					""")
	void refusesOtherMistakesOnKnownTypes(String rule, String message) {
		assertThat(problems(rule)).singleElement().extracting(Problem::message).asString().contains(message);
	}

	@ParameterizedTest
	@ValueSource(strings = { "#id == 1.0", "#id != null", "#id == principal.id", "#uuid == #note.ownerId",
			"#name == #id + ''", "#name == 'a' * 2", "#any == #id", "#any == #tags", "#view?.length() == 1",
			"#view?.empty", "#view?.equals('a')", "#view.get() == 'a'", "#view == #view", "#array.length == 1",
			"#array[0] == 'a'", "#array.?[true] == #array", "#array.?[true].length == 1", "#form.inASubtype == 1",
			"#form.inASubtype() == 1", "#form.find(1) == 1", "#map.key == 1", "#type.ANYTHING == 1", "#rank.special()",
			"#shape.radius == 1", "#rank.ADMIN == #rank", "T(%Rank).simpleName == #name",
			"T(%Rank).values().length > 1", "T(%Rank).isInstance(#rank)", "T(java.time.LocalDate).now == #day",
			"T(Math).max(#id, 1) == 1", "T(java.util.Objects).equals(#id, 1L)", "{1L, 'a'}.contains(#id)",
			"{}.contains(#id)", "#note.readers.contains(#uuid)", "#note.owner.contains(#name)", "#tags.contains(#name)",
			"#array[0]", "#view.get()", "#name ?: false", "#lower.contains('a')", "#lower[0] == 'a'",
			"#lower.get(0) == 'a'", "#view.orElse(1) == #name", "#view.orElse(#form).ownerId > 1",
			"#codes.contains('a')", "#notes.![owner].contains(#name)", "request.getHeader('X-On')", "#note.owner",
			"(#flag ? 1 : 'a') == #name", "(#view ?: 'a') == #name" })
	void acceptsWhatCouldWork(String rule, CapturedOutput output) {
		assertThat(problems(rule)).isEmpty();
		assertThat(output).doesNotContain("Check the rule");
	}

	@ParameterizedTest
	@ValueSource(strings = { "#lenient != 'a'", "#form != authentication.name", "authentication != 'bob'" })
	void warnsWhereOnlyTheApplicationsEqualsCouldHelp(String rule, CapturedOutput output) {
		assertThat(problems(rule)).isEmpty();
		assertThat(output).contains("is compared with String, so this is always true unless");
	}

	@ParameterizedTest
	@ValueSource(strings = { "(#rank ?: 'USER') != 'USER'", "#name == (#id ?: 'none')", "#view.orElse(0) == 0" })
	void warnsWhereOnlyTheDefaultCanBeEqual(String rule, CapturedOutput output) {
		assertThat(problems(rule)).isEmpty();
		assertThat(output).contains(" never equals ", "unless the value is missing");
	}

	@Test
	void warnsOfAStringSoughtAmongAuthorities(CapturedOutput output) {
		assertThat(problems("!authentication.authorities.contains('X')")).isEmpty();
		assertThat(output).contains("String is compared with GrantedAuthority", "with hasAuthority(...)");
	}

	@Test
	void warnsOfSeveralNamesInOneString(CapturedOutput output) {
		assertThat(problems("hasAuthority('cn=a,ou=b') and !hasAnyRole('${none:A,B}')")).isEmpty();
		assertThat(output.getAll()).containsOnlyOnce("is one name").contains("'A,B' is one name");
	}

	@Test
	void leavesComparisonsToAHandlerWithItsOwnComparator() {
		this.context.registerBean("handler", OwnComparator.class);
		assertThat(problems("#id == '1'")).isEmpty();
	}

	@Test
	void whatSpringFindsEqualIsNeverRefusedUnderAnyDeclaredType() {
		List<Object> values = List.of(1, 1L, 1.0, BigDecimal.ONE, new AtomicInteger(1), "1", '1', true,
				new StringBuilder("1"), Rank.USER, Rank.ADMIN, TimeUnit.DAYS, Optional.of("1"), new UUID(0, 1),
				LocalDate.EPOCH, new Date(0), new Timestamp(0), new java.sql.Date(0), List.of("1"),
				new ArrayList<>(List.of("1")), new LinkedList<>(List.of("1")), new ArrayDeque<>(List.of("1")),
				Set.of("1"), new TreeSet<>(Set.of("1")), new HashMap<>(), new TreeMap<>(), Map.entry(1, 1),
				new String[] { "1" }, new Object[] { "1" }, new Lenient(), new Form(), new LenientForm(),
				new Note(null, "1", List.of()), new Circle(1));
		List<String> wrong = new ArrayList<>();
		int equalPairs = 0;
		for (Object left : values) {
			for (Object right : values) {
				if (equalInSpring(left, right)) {
					equalPairs++;
					declarable(left).forEach((one) -> declarable(right).stream()
						.filter((other) -> Equality.ofOperator(one, other) == Equality.NEVER)
						.forEach((other) -> wrong.add(one + " and " + other)));
				}
			}
		}
		assertThat(wrong).isEmpty();
		assertThat(equalPairs).isGreaterThan(2 * values.size());
	}

	private static boolean equalInSpring(Object left, Object right) {
		try {
			return Operator.equalityCheck(new StandardEvaluationContext(), left, right);
		}
		catch (EvaluationException ex) {
			return false;
		}
	}

	private static Set<Class<?>> declarable(Object value) {
		Set<Class<?>> types = new HashSet<>();
		for (Class<?> type = value.getClass(); type != null; type = type.getSuperclass()) {
			types.add(type);
		}
		List<Class<?>> interfaces = new ArrayList<>(ClassUtils.getAllInterfacesAsSet(value));
		for (int i = 0; i < interfaces.size(); i++) {
			interfaces.addAll(List.of(interfaces.get(i).getInterfaces()));
		}
		types.addAll(interfaces);
		return types;
	}

	@Test
	void anApplicationStartsOnceBothSidesHaveTheSameType() {
		String meant = "#rank != T(" + HERE + "Rank).ADMIN";
		assertThat(App.of(Ranks.class).with("rule=#rank != 'ADMIN'").refusal()).contains("Ranks#rank",
				"Rank never equals String");
		try (App app = App.of(Ranks.class).with("rule=" + meant).start()) {
			app.allows("USER", "/USER");
			app.denies("USER", "/ADMIN");
		}
	}

	@ParameterizedTest
	@CsvSource(delimiterString = " | ", quoteCharacter = '`', commentCharacter = '~', textBlock = """
			#rank != 'ADMIN' | #rank.orElse(null)?.name() != 'ADMIN' | other=1 | rank=ADMIN
			#rank.orElse(null) != 'ADMIN' | #rank.orElse(null)?.name() != 'ADMIN' | rank=USER | rank=ADMIN
			#rank.orElse('USER') != 'ADMIN' | (#rank.orElse(null)?.name() ?: 'USER') != 'ADMIN' | other=1 | rank=ADMIN
			#rank.get() != 'ADMIN' | #rank.get().name() != 'ADMIN' | rank=USER | rank=ADMIN
			(#rank ?: 'USER') != 'ADMIN' | (#rank?.name() ?: 'USER') != 'ADMIN' | other=1 | rank=ADMIN
			(#plain ?: 'USER') != 'ADMIN' | (#plain?.name() ?: 'USER') != 'ADMIN' | plain=USER | plain=ADMIN
			#ranks != 'ADMIN' | !#ranks.![name()].contains('ADMIN') | ranks=USER | ranks=USER,ADMIN
			!#ranks.contains('ADMIN') | !#ranks.![#this.name()].contains('ADMIN') | ranks=USER | ranks=USER,ADMIN
			#array[0] != 'ADMIN' | #array[0].name() != 'ADMIN' | array=USER | array=ADMIN
			#id != authentication.name | #id.orElse(null)?.toString() != authentication.name | other=1 | id=7
			#id.orElse(null) != authentication.name | #id.orElse(null) != 7 | other=1 | id=7
			#id.orElse(0) != authentication.name | #id.orElse(0).toString() != authentication.name | other=1 | id=7
			!#ids.contains(authentication.name) | !#ids.![toString()].contains(authentication.name) | ids=8 | ids=8,7
			#ids != authentication.name | !#ids.![#this.toString()].contains(authentication.name) | ids=8 | ids=8,7
			!#ids.contains(1) | !#ids.contains(1L) | ids=8 | ids=8,1
			#ids != '1' | !#ids.contains(1L) | ids=8 | ids=8,1
			""")
	void aRefusedComparisonExcludesTheValueOnceItsSidesHaveOneType(String rule, String meant, String allowed,
			String denied) {
		assertThat(App.of(Held.class).with("rule=" + rule).refusal()).contains(" never equals ");
		try (App app = App.of(Held.class).with("rule=" + meant).start()) {
			app.allows("7 as USER", "/held?" + allowed);
			app.denies("7 as USER", "/held?" + denied);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "#ids.contains('1')", "#ids.contains(1)", "#none.orElse('1') == 1" })
	void springConvertsNoArgumentToTheTypeOfAnItem(String expression) {
		StandardEvaluationContext variables = new StandardEvaluationContext();
		variables.setVariables(Map.of("ids", new ArrayList<>(List.of(1L)), "none", Optional.<Long>empty()));
		assertThat(new SpelExpressionParser().parseExpression(expression).getValue(variables)).isEqualTo(false);
	}

	private List<Problem> problems(String rule) {
		List<Problem> problems = new ArrayList<>();
		new RuleLanguage(this.context, new KnownNames(Set.of(), Set.of()), MockHttpServletRequest::new)
			.compile(rule.replace("%", HERE), new LanguageFixtures.Site() {
				@Override
				public ResolvableType variableType(String name) {
					return ResolvableType.forMethodReturnType(Members.getter(Parameters.class, name));
				}
			}, this.context, problems);
		return problems;
	}

	record Parameters(long id, String name, UUID uuid, Rank rank, Optional<String> view, LocalDate day, boolean flag,
			char letter, Set<String> tags, String[] array, Note note, Form form, Lenient lenient, Serializable any,
			Map<String, Object> map, Class<?> type, Shape shape, List<Note> notes, List<? super Long> lower,
			Codes codes) {

	}

	interface Codes extends List<Long> {

		boolean contains(String code);

	}

	enum Rank {

		ADMIN, USER {
			public boolean special() {
				return true;
			}
		}

	}

	record Note(UUID ownerId, String owner, List<UUID> readers) {

	}

	sealed interface Shape {

	}

	record Circle(int radius) implements Shape {

	}

	static class Form {

		public long ownerId;

		public String find(Object key) {
			return "";
		}

	}

	static class LenientForm extends Form {

		@Override
		public boolean equals(Object other) {
			return true;
		}

		@Override
		public int hashCode() {
			return 0;
		}

	}

	static final class Lenient extends LenientForm {

	}

	static class OwnComparator extends DefaultHttpSecurityExpressionHandler {

		@Override
		public EvaluationContext createEvaluationContext(Supplier<? extends Authentication> caller,
				RequestAuthorizationContext request) {
			StandardEvaluationContext context = (StandardEvaluationContext) super.createEvaluationContext(caller,
					request);
			context.setTypeComparator(new StandardTypeComparator() {
			});
			return context;
		}

	}

	@RestController
	static class Held {

		@AuthorizeRequest("${rule}")
		@GetMapping("/held")
		String held(@RequestParam Optional<Rank> rank, @RequestParam Optional<Long> id,
				@RequestParam(required = false) Rank plain, @RequestParam(required = false) Rank[] array,
				@RequestParam(required = false) List<Rank> ranks, @RequestParam(required = false) List<Long> ids) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Ranks {

		@AuthorizeRequest("${rule}")
		@GetMapping("/{rank}")
		String rank(@PathVariable Rank rank) {
			return Handlers.ran();
		}

	}

}
