package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Callers;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authorization.AllRequiredFactorsAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ExpressionAuthorizationDecision;
import org.springframework.security.authorization.FactorAuthorizationDecision;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.util.StringUtils;

/**
 * Writes down the URL rule that decides a probe. Spring's managers have no text, but each
 * denial names what was lacking. So this asks again with each of those added, and lists
 * the combinations that get through.
 */
final class UrlRuleText {

	private static final int MOST_QUESTIONS = 300;

	private static final Set<Class<?>> TRANSPARENT = Set.of(AuthorizationManagers.class,
			AllRequiredFactorsAuthorizationManager.class);

	// A composite result shows its parts only in its text.
	private static final Pattern NAMES = Pattern.compile("authorities=\\[(.*?)]]");

	private static final Pattern EXPRESSION = Pattern.compile("(?s)Failed to evaluate expression '(.*)'");

	private static final Comparator<Test> ORDER = Comparator.comparing(Test::text);

	private final AnyRequestToRoute probe;

	private final AuthorizationManager<HttpServletRequest> rules;

	private final List<Way> ways = new ArrayList<>();

	private final Set<String> texts = new TreeSet<>();

	UrlRuleText(AnyRequestToRoute probe, AuthorizationManager<HttpServletRequest> rules) {
		this.probe = probe;
		this.rules = rules;
	}

	/**
	 * Returns null if it takes a request to tell which rule decides.
	 */
	@Nullable String find() {
		List<Set<Test>> queue = new ArrayList<>(List.of(Set.of()));
		Set<Set<Test>> queued = new HashSet<>(queue);
		for (int i = 0; i < queue.size() && i < MOST_QUESTIONS; i++) {
			Set<Test> passed = queue.get(i);
			if (this.ways.stream().noneMatch((way) -> way.admits(passed))) {
				Answer answer = ask(passed, Columns::holding);
				if (answer == null) {
					return null;
				}
				note(passed, answer);
				answer.others.stream().map((test) -> with(passed, test)).filter(queued::add).forEach(queue::add);
			}
		}
		if (this.ways.stream().noneMatch((way) -> way.admits(Set.of()))) {
			noteIfGranted("isAnonymous()", (authorities) -> Callers.ANONYMOUS);
			noteIfGranted("isRememberMe()", Columns::remembered);
		}
		if (queue.size() > MOST_QUESTIONS) {
			this.texts.add(queue.stream()
				.flatMap(Set::stream)
				.map(Test::text)
				.distinct()
				.sorted()
				.collect(Collectors.joining(", ", "<some combination of ", ">")));
		}
		return this.texts.isEmpty() ? "denyAll" : String.join(" or ", this.texts);
	}

	private void note(Set<Test> passed, Answer answer) {
		List<String> parts = new ArrayList<>(passed.stream().sorted(ORDER).map(Test::text).toList());
		if (answer.unseen != null) {
			parts.add((parts.isEmpty() || answer.unseen.startsWith("<")) ? answer.unseen : "(" + answer.unseen + ")");
		}
		else if (answer.granted) {
			List<Test> barring = answer.others.stream()
				.filter((test) -> !grants(with(passed, test), Columns::holding))
				.toList();
			barring.forEach((test) -> parts.add("not " + test.text));
			this.ways.add(new Way(passed, barring));
			if (!grants(passed, Columns::remembered)) {
				parts.add("isFullyAuthenticated()");
			}
			else if (passed.isEmpty() && !grants(passed, (authorities) -> Callers.ANONYMOUS)) {
				parts.add("isAuthenticated()");
			}
		}
		else {
			return;
		}
		this.texts.add(parts.isEmpty() ? "permitAll" : String.join(" and ", parts));
	}

	private void noteIfGranted(String text, Function<List<GrantedAuthority>, Authentication> login) {
		if (grants(Set.of(), login)) {
			this.texts.add(text);
		}
	}

	private boolean grants(Set<Test> passed, Function<List<GrantedAuthority>, Authentication> login) {
		Answer answer = ask(passed, login);
		return answer != null && answer.granted && answer.unseen == null;
	}

	private @Nullable Answer ask(Set<Test> passed, Function<List<GrantedAuthority>, Authentication> login) {
		Authentication caller = login.apply(passed.stream().flatMap(Test::granted).toList());
		Answer answer = new Answer();
		this.probe.answerRules((evaluation) -> {
			Test test = new Test("(" + evaluation.rule().text() + ")", null);
			answer.others.add(test);
			return passed.contains(test);
		});
		this.probe.reset();
		try {
			read(this.rules.authorize(() -> reveal(caller, answer), this.probe), answer);
		}
		catch (RuntimeException ex) {
			Matcher expression = EXPRESSION.matcher(String.valueOf(ex.getMessage()));
			answer.unseen = expression.matches() ? expression.group(1) : answer.unseen;
			if (answer.unseen == null) {
				return null;
			}
		}
		answer.others.removeAll(passed);
		return answer;
	}

	private Authentication reveal(Authentication caller, Answer answer) {
		if (!UrlQuestion.askersAbove(UrlRuleText.class)
			.stream()
			.allMatch((type) -> UrlQuestion.PLAIN.contains(type) || TRANSPARENT.contains(type))) {
			answer.unseen = "<a custom manager>";
			throw this.probe.unknown();
		}
		answer.askedForCaller = true;
		return caller;
	}

	private void read(@Nullable AuthorizationResult result, Answer answer) {
		answer.granted = result == null || result.isGranted();
		if (result instanceof ExpressionAuthorizationDecision decision) {
			answer.unseen = decision.getExpression().getExpressionString();
		}
		else if (this.probe.wasAsked()) {
			answer.unseen = answer.granted ? "<an address, even a stranger's>" : "<an address>";
		}
		else if (!answer.askedForCaller && !UrlQuestion.isConstant(result)) {
			answer.unseen = "<a custom manager>";
		}
		if (result instanceof AuthorityAuthorizationDecision decision) {
			decision.getAuthorities().forEach((lacking) -> answer.add(String.valueOf(lacking.getAuthority())));
		}
		else if (result instanceof FactorAuthorizationDecision decision) {
			decision.getFactorErrors().forEach((lacking) -> answer.add(lacking.getRequiredFactor().getAuthority()));
		}
		else {
			NAMES.matcher(String.valueOf(result))
				.results()
				.flatMap((names) -> Stream.of(names.group(1).split(", ")))
				.filter(StringUtils::hasText)
				.forEach(answer::add);
		}
	}

	private static Set<Test> with(Set<Test> passed, Test test) {
		Set<Test> more = new HashSet<>(passed);
		more.add(test);
		return more;
	}

	/**
	 * An authority to hold, or without one a rule of {@code access(...)} to pass.
	 */
	private record Test(String text, @Nullable String authority) {

		Stream<GrantedAuthority> granted() {
			return Stream.ofNullable(this.authority)
				.map((name) -> name.startsWith("FACTOR_") ? FactorGrantedAuthority.fromAuthority(name)
						: new SimpleGrantedAuthority(name));
		}

	}

	private record Way(Set<Test> needed, List<Test> barring) {

		boolean admits(Set<Test> passed) {
			return passed.containsAll(this.needed) && Collections.disjoint(passed, this.barring);
		}

	}

	private static final class Answer {

		private final Set<Test> others = new TreeSet<>(ORDER);

		private boolean granted;

		private boolean askedForCaller;

		/** The part that cannot be steered, and so hides what comes after it. */
		private @Nullable String unseen;

		void add(String authority) {
			this.others.add(new Test("hasAuthority('" + authority.replace("'", "''") + "')", authority));
		}

	}

}
