package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.rule.RootFunction;
import org.jspecify.annotations.Nullable;

/**
 * All that stands before one route, in three layers.
 *
 * @param route the route
 * @param cases the URL rules that may decide, by verb
 * @param further the same for requests that the route leads to and its cells do not show
 * @param handlerRule what the handler's rule, or its lack, asks
 * @param methodSecurity what method security on the handler asks
 */
public record RouteRules(ServedRoute route, Map<String, List<Case>> cases, Map<String, List<Case>> further,
		Formula handlerRule, MethodLayers.Layer methodSecurity) {

	public Stream<Case> allCases() {
		return this.cases.values().stream().flatMap(List::stream);
	}

	public Formula needs(Case each) {
		return Simplifier.needs(new Formula.And(List.of(each.needs(), this.handlerRule, this.methodSecurity.formula())),
				each.chain());
	}

	/**
	 * Says what the route needs, for a reader.
	 */
	String words(UnaryOperator<String> labels) {
		return describe(this.cases, (each) -> Words.plain(needs(each), labels));
	}

	/**
	 * Says exactly who passes, for the snapshot.
	 */
	String exact() {
		Function<Case, String> exact = (each) -> Words.exact(needs(each));
		String usual = describe(this.cases, exact);
		StringBuilder text = new StringBuilder(usual);
		this.further.forEach((label, cases) -> {
			// Mostly a HEAD request meets the very rules that a GET does.
			String own = isLikeGet(cases) ? usual : describe(cases, exact);
			text.append(own.equals(usual) ? "" : "; " + label + ": (" + own + ")");
		});
		return text.toString();
	}

	private boolean isLikeGet(List<Case> cases) {
		List<Case> usual = this.cases.getOrDefault("GET", List.of());
		return cases.size() == 1 && usual.size() == 1 && cases.get(0).needs() == usual.get(0).needs()
				&& cases.get(0).chain() == usual.get(0).chain();
	}

	/**
	 * The text of the URL rules, or null if the path alone leads to one plain list of who
	 * may pass.
	 */
	@Nullable String urlRule() {
		Formula first = allCases().findFirst().orElseThrow().needs();
		boolean plain = isPlainList(first) && allCases().allMatch((each) -> each.when().equals(Formula.TRUE)
				&& each.needs().equals(first) && each.requests().isMatchedByPathAlone());
		return plain ? null : describe(this.cases, (each) -> Words.rule(each.needs()));
	}

	private static boolean isPlainList(Formula formula) {
		if (formula instanceof Formula.Login login) {
			return login.state() == RootFunction.AUTHENTICATED || login.state() == RootFunction.ANONYMOUS;
		}
		boolean list = formula instanceof Formula.Or || (formula instanceof Formula.Written written && written.ours());
		return formula instanceof Formula.Holds || formula.equals(Formula.TRUE)
				|| (list && formula.parts().stream().allMatch(RouteRules::isPlainList));
	}

	private static String describe(Map<String, List<Case>> byVerb, Function<Case, String> words) {
		Map<String, List<String>> verbs = new LinkedHashMap<>();
		byVerb.forEach(
				(verb, cases) -> verbs.computeIfAbsent(describe(cases, words), (text) -> new ArrayList<>()).add(verb));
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
	private static String describe(List<Case> cases, Function<Case, String> words) {
		String last = words.apply(cases.get(cases.size() - 1));
		String text = "";
		String next = last;
		for (int i = cases.size() - 2; i >= 0; i--) {
			String own = words.apply(cases.get(i));
			String when = Words.exact(cases.get(i).when());
			// Two managers of the application's may have one name, and yet differ.
			if (!own.equals(next) || own.contains("<manager ")) {
				text = when + ": " + own + "; " + text;
			}
			else if (!text.isEmpty()) {
				text = when + " or " + text;
			}
			next = own;
		}
		return text.isEmpty() ? last : text + "otherwise: " + last;
	}

}
