package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import org.jspecify.annotations.Nullable;

/**
 * All that stands before one route, in three layers.
 *
 * @param route the route
 * @param cases the URL rules that may decide, by verb
 * @param further the same for other requests that the route leads to, or that lead to it
 * @param servesHead whether a HEAD request can run the handler
 * @param handlerRule what the handler's rule, or its lack, asks
 * @param methodSecurity what method security on the handler asks
 * @param filters the application's own filters that run for it, and not for all routes
 */
public record RouteRules(ServedRoute route, Map<String, List<Case>> cases, Map<Detour, List<Case>> further,
		boolean servesHead, Formula handlerRule, MethodLayers.Layer methodSecurity, List<String> filters) {

	private static final Pattern ROLE = Pattern.compile("ROLE_\\w+");

	public Stream<Case> allCases() {
		return this.cases.values().stream().flatMap(List::stream);
	}

	public Formula needs(Case each) {
		return Simplifier.needs(new Formula.And(List.of(each.needs(), this.handlerRule, this.methodSecurity.formula())),
				each.chain());
	}

	/**
	 * Works out the needs once for all the cases that ask the same, as those of several
	 * verbs mostly do.
	 */
	private Function<Case, Formula> needsOnce() {
		Map<Chain, Map<Formula, Formula>> known = new IdentityHashMap<>(2);
		return (each) -> known.computeIfAbsent(each.chain(), (chain) -> new IdentityHashMap<>(2))
			.computeIfAbsent(each.needs(), (urlRule) -> needs(each));
	}

	/**
	 * What the route needs under each of the URL rules that may decide.
	 */
	public Stream<Formula> allNeeds() {
		return allCases().map(needsOnce()).distinct();
	}

	/**
	 * Says what the route needs, for a reader.
	 */
	String words(UnaryOperator<String> labels, Set<Detour> wider) {
		return describe(wider, (needs) -> Words.plain(needs, labels));
	}

	/**
	 * Says exactly who passes, for the snapshot.
	 */
	String exact(Set<Detour> wider) {
		Set<Detour> shown = EnumSet.of(Detour.HEAD, Detour.FORWARD);
		shown.addAll(wider);
		return describe(shown, Words::exact);
	}

	private String describe(Set<Detour> shown, Function<Formula, String> words) {
		Function<Case, Formula> needs = needsOnce();
		String usual = describe(this.cases, needs, words);
		StringBuilder text = new StringBuilder(usual);
		this.further.forEach((detour, cases) -> {
			// Mostly a HEAD request meets the very rules that a GET does.
			String own = (!shown.contains(detour) || isLikeGet(cases)) ? usual : describe(cases, needs, words);
			text.append(own.equals(usual) ? "" : "; " + detour + ": (" + own + ")");
		});
		return text.toString();
	}

	/**
	 * Lists the other requests that run the handler, with the rules that they may meet.
	 */
	Map<Detour, List<Case>> waysRound() {
		Map<Detour, List<Case>> ways = new EnumMap<>(Detour.class);
		this.further.forEach((detour, cases) -> {
			if (detour != Detour.FORWARD && (detour != Detour.HEAD || this.servesHead) && !isLikeGet(cases)) {
				ways.put(detour, cases);
			}
		});
		return ways;
	}

	/**
	 * Whether each request needs the same, and that is no more than a login or one of
	 * some roles that all have a column.
	 */
	boolean showsInColumns(Set<String> inColumns) {
		List<Formula> all = Stream
			.concat(allCases(),
					Stream.of(Detour.HEAD, Detour.FORWARD)
						.flatMap((detour) -> this.further.getOrDefault(detour, List.of()).stream()))
			.map(needsOnce())
			.distinct()
			.toList();
		return all.stream()
			.allMatch((needs) -> needs.equals(Formula.TRUE) || needs.equals(Formula.Login.LOGGED_IN)
					|| isOneOf(needs, inColumns))
				&& (all.size() == 1 || all.stream().map(Words::exact).distinct().count() == 1);
	}

	// Other authorities do not count, since a label does not tell them from roles.
	private static boolean isOneOf(Formula needs, Set<String> inColumns) {
		if (needs instanceof Formula.Holds test) {
			return test.ownHierarchy() == null && test.holders()
				.stream()
				.allMatch((held) -> inColumns.contains(held) && ROLE.matcher(held).matches());
		}
		return needs instanceof Formula.Or && needs.parts().stream().allMatch((part) -> isOneOf(part, inColumns));
	}

	private boolean isLikeGet(List<Case> cases) {
		List<Case> usual = this.cases.getOrDefault("GET", List.of());
		return this.cases.size() == 1 && cases.size() == 1 && usual.size() == 1
				&& cases.get(0).needs() == usual.get(0).needs() && cases.get(0).chain() == usual.get(0).chain();
	}

	/**
	 * The text of the URL rules, or null if the path alone leads to one plain list of who
	 * may pass.
	 */
	@Nullable String urlRule() {
		Formula first = allCases().findFirst().orElseThrow().needs();
		boolean plain = isPlainList(first) && allCases().allMatch((each) -> each.when().equals(Formula.TRUE)
				&& each.needs().equals(first) && each.requests().isMatchedByPathAlone());
		return plain ? null : describe(this.cases, Case::needs, Words::rule);
	}

	/**
	 * Lists the roles that pass the first URL rule only because they stand above one that
	 * it names.
	 */
	Stream<String> heirs() {
		List<Formula.Holds> tests = allCases().findFirst().orElseThrow().needs().authorities().toList();
		return tests.stream()
			.flatMap((test) -> test.holders().stream())
			.distinct()
			.filter((held) -> tests.stream().noneMatch((test) -> test.authority().equals(held)));
	}

	private static boolean isPlainList(Formula formula) {
		if (formula instanceof Formula.Login login) {
			return login.state() == RootFunction.AUTHENTICATED || login.state() == RootFunction.ANONYMOUS;
		}
		boolean list = formula instanceof Formula.Or || (formula instanceof Formula.Written written && written.ours());
		return formula instanceof Formula.Holds || formula.equals(Formula.TRUE)
				|| (list && formula.parts().stream().allMatch(RouteRules::isPlainList));
	}

	private static String describe(Map<String, List<Case>> byVerb, Function<Case, Formula> needs,
			Function<Formula, String> words) {
		Map<String, List<String>> verbs = new LinkedHashMap<>();
		byVerb.forEach((verb,
				cases) -> verbs.computeIfAbsent(describe(cases, needs, words), (text) -> new ArrayList<>()).add(verb));
		if (verbs.size() == 1) {
			return verbs.keySet().iterator().next();
		}
		return verbs.entrySet()
			.stream()
			.map((each) -> String.join(", ", each.getValue()) + ": "
					+ (each.getKey().contains("; otherwise: ") ? "(" + each.getKey() + ")" : each.getKey()))
			.collect(Collectors.joining("; "));
	}

	/**
	 * Gives a text such as "/css/** or /js/**: anyone; otherwise: ADMIN".
	 */
	private static String describe(List<Case> cases, Function<Case, Formula> needs, Function<Formula, String> words) {
		List<Formula> formulas = cases.stream().map(needs).toList();
		List<String> answers = formulas.stream().map(words).toList();
		int last = cases.size() - 1;
		int end = last;
		// Two managers of the application's may have one name, and yet differ.
		while (end > 0 && answers.get(end - 1).equals(answers.get(last)) && managers(formulas.get(end - 1)).isEmpty()) {
			end--;
		}
		StringBuilder text = new StringBuilder();
		List<String> neighbours = new ArrayList<>();
		for (int i = 0; i < end; i++) {
			neighbours.add(Words.exact(cases.get(i).when()));
			if (i + 1 == end || !answers.get(i).equals(answers.get(i + 1))
					|| !managers(formulas.get(i)).equals(managers(formulas.get(i + 1)))) {
				// Their order changes nothing, and may come from a Set.
				Collections.sort(neighbours);
				text.append(String.join(" or ", neighbours)).append(": ").append(answers.get(i)).append("; ");
				neighbours.clear();
			}
		}
		return text + ((end > 0) ? "otherwise: " : "") + answers.get(last);
	}

	private static List<@Nullable Object> managers(Formula formula) {
		return formula.unknowns()
			.filter((each) -> each.kind() == Kind.MANAGER)
			.<@Nullable Object>map(Unknown::source)
			.toList();
	}

}
