package io.github.authorizerequest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.ParseException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/**
 * Compares the URL rules in a file of format 2 with today's. That format spelt them in
 * its own way, so the texts are compared by what they mean.
 */
final class Format2Texts {

	private static final String OTHERWISE = "otherwise";

	private static final Pattern LABELLED = Pattern
		.compile("(?s)(most paths|otherwise|login URL \\S+|<[^>]*>|[A-Z, ]*/\\S*(?: or /\\S*)*|[A-Z, ]+): (.*)");

	private static final Pattern ALTERNATIVES = Pattern
		.compile("(?:(?:hasAuthority\\('[^']*'\\)|permitAll|denyAll|isAuthenticated\\(\\)|isAnonymous\\(\\)"
				+ "|has(?:Any)?(?:Role|Authority)\\([^()]*\\))(?: or )?)+");

	private static final Map<String, Set<String>> LOGINS = Map.of("permitAll", Set.of("guest", "remembered", "full"),
			"denyAll", Set.of(), "isAnonymous()", Set.of("guest"), "isRememberMe()", Set.of("remembered"),
			"isFullyAuthenticated()", Set.of("full"), "isAuthenticated()", Set.of("remembered", "full"));

	private static final int MOST_TESTS = 12;

	private Format2Texts() {
	}

	/**
	 * Where URL rules asked for one role and the handler for another, format 2 listed the
	 * URL rules' own answers.
	 */
	static @Nullable String ofCells(Route route, Map<String, String> columns) {
		if (!Snapshot.isRelative(columns.keySet())) {
			return null;
		}
		Verdict loggedIn = OlderFormats.cell(route, AccessMap.AUTHENTICATED).urlRules();
		Map<String, Access> singledOut = new TreeMap<>(Snapshot.CALLER_ORDER);
		columns.forEach((label, caller) -> singledOut.put(label, OlderFormats.cell(route, caller)));
		singledOut.remove(AccessMap.ANONYMOUS);
		singledOut.values().removeIf((cell) -> cell.urlRules() == loggedIn);
		if (singledOut.values()
			.stream()
			.allMatch((cell) -> cell.handlerRule() == Verdict.ALLOWED && cell.methodSecurity() == Verdict.ALLOWED)) {
			return null;
		}
		return singledOut.entrySet()
			.stream()
			.map((each) -> each.getKey() + " " + each.getValue().urlRules())
			.collect(Collectors.joining(", "));
	}

	static boolean isSplitByLoginUrls(Route route) {
		Set<String> parts = new HashSet<>(cases(Objects.toString(route.urlRule(), "")).keySet());
		parts.remove(OTHERWISE);
		return !parts.isEmpty() && parts.stream().allMatch((part) -> part.startsWith("login URL"));
	}

	/**
	 * Returns null if that cannot be told.
	 */
	static @Nullable Boolean same(@Nullable String stored, @Nullable String now, @Nullable String cells, String path) {
		if (stored == null || stored.matches("(?s).* (allowed|depends|denied)")) {
			// The file's cells showed the whole rule, so it was a plain list.
			return Objects.equals(stored, cells)
					&& (now == null || cases(now).values().stream().allMatch(ALTERNATIVES.asMatchPredicate()));
		}
		if (now == null
				|| (stored.matches("(?s)[^:]*<an? (custom|address).*") && ALTERNATIVES.matcher(now).matches())) {
			return false;
		}
		Map<String, String> before = cases(stored);
		Map<String, String> after = cases(now);
		// Format 2 tried "most paths" on one example, which some patterns single out.
		if (stored.contains("most paths") && (path.contains(":")
				|| after.keySet().stream().anyMatch((label) -> label.matches(".*(\\{|/\\*(?![*.])).*")))) {
			return null;
		}
		List<@Nullable Boolean> answers = new ArrayList<>();
		before.forEach((label, text) -> answers.add(equivalent(text, after.get(label))));
		if (answers.contains(false)) {
			return false;
		}
		return (answers.contains(null) || before.size() != after.size()) ? null : Boolean.TRUE;
	}

	private static Map<String, String> cases(String text) {
		Map<String, String> cases = new HashMap<>();
		for (String part : LABELLED.matcher(text).matches() ? text.split("; ") : new String[0]) {
			Matcher labelled = LABELLED.matcher(part);
			boolean known = labelled.matches();
			for (String label : (known ? labelled.group(1) : part).split(" or ")) {
				cases.put(label.replace("most paths", OTHERWISE), known ? labelled.group(2) : "?");
			}
		}
		return cases.isEmpty() ? Map.of(OTHERWISE, text) : cases;
	}

	/**
	 * Tries both expressions on each way to log in, with each choice of their other
	 * tests.
	 */
	private static @Nullable Boolean equivalent(String one, @Nullable String other) {
		if (other == null || one.equals(other)) {
			return (other != null) ? Boolean.TRUE : null;
		}
		try {
			List<SpelNode> rules = Stream.of(one, other)
				.map((text) -> new SpelExpressionParser().parseRaw(text).getAST())
				.toList();
			List<String> tests = new ArrayList<>();
			rules.forEach((rule) -> passes(rule, "full", (test) -> !tests.contains(test) && tests.add(test)));
			return (tests.size() > MOST_TESTS) ? null : (Boolean) IntStream.range(0, 1 << tests.size())
				.allMatch((choice) -> Stream.of("guest", "remembered", "full").allMatch((login) -> {
					Predicate<String> chosen = (test) -> (choice >> tests.indexOf(test) & 1) == 1
							&& !(login.equals("guest") && test.startsWith("hasAuthority("));
					return passes(rules.get(0), login, chosen) == passes(rules.get(1), login, chosen);
				}));
		}
		catch (ParseException | IllegalArgumentException ex) {
			return null;
		}
	}

	private static boolean passes(SpelNode rule, String login, Predicate<String> tests) {
		if (rule instanceof OpAnd || rule instanceof OpOr) {
			boolean left = passes(rule.getChild(0), login, tests);
			boolean right = passes(rule.getChild(1), login, tests);
			return (rule instanceof OpAnd) ? left && right : left || right;
		}
		if (rule instanceof OperatorNot) {
			return !passes(rule.getChild(0), login, tests);
		}
		Set<String> logins = LOGINS.get(rule.toStringAST());
		return (logins != null) ? logins.contains(login) : tests.test(rule.toStringAST());
	}

}
