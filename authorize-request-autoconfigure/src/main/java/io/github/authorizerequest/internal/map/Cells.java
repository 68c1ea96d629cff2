package io.github.authorizerequest.internal.map;

import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Judge;
import io.github.authorizerequest.internal.formula.Trial;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.util.CollectionUtils;

/**
 * Judges routes for the callers of one map.
 */
final class Cells {

	// Each combination of three verdicts, at the index that has their ordinals as digits.
	private static final Access[] ANSWERS = IntStream.range(0, 27)
		.mapToObj((i) -> new Access(Verdict.values()[i / 9], Verdict.values()[i / 3 % 3], Verdict.values()[i % 3]))
		.toArray(Access[]::new);

	private final Map<String, @Nullable Authentication> callers;

	private final @Nullable SecurityContexts contexts;

	private final Map<Chain, Map<Formula, Answers>> judged = new IdentityHashMap<>();

	/**
	 * Takes the security contexts only if the application's beans are to be called.
	 */
	Cells(Map<String, @Nullable Authentication> callers, @Nullable SecurityContexts contexts) {
		this.callers = callers;
		this.contexts = contexts;
	}

	/**
	 * Gives each caller's cell, and adds the reason behind each that depends.
	 */
	Map<String, Access> of(RouteRules rules, Set<String> reasons) {
		List<Case> cases = rules.allCases().toList();
		List<Answers> layers = List.of(agreed(cases, this::ofUrlRule),
				agreed(cases, (each) -> once(rules.handlerRule(), each.chain())),
				agreed(cases, (each) -> once(rules.methodSecurity().formula(), each.chain())));
		Map<String, Access> cells = CollectionUtils.newLinkedHashMap(this.callers.size());
		for (String label : this.callers.keySet()) {
			int column = cells.size();
			int index = 0;
			for (Answers layer : layers) {
				index = index * 3 + layer.verdicts[column].ordinal();
			}
			cells.put(label, ANSWERS[index]);
			if (ANSWERS[index].verdict() == Verdict.DEPENDS) {
				layers.forEach((layer) -> reasons.addAll(layer.reasons.getOrDefault(column, List.of())));
			}
		}
		return cells;
	}

	/**
	 * A verdict is definite where all the rules that may decide agree.
	 */
	private static Answers agreed(List<Case> cases, Function<Case, Answers> layer) {
		List<Answers> all = cases.stream().map(layer).toList();
		if (all.stream().allMatch((each) -> each == all.get(0))) {
			return all.get(0);
		}
		List<String> parts = cases.stream()
			.map(Case::when)
			.filter((when) -> !when.equals(Formula.TRUE))
			.map(Words::exact)
			.distinct()
			.toList();
		String differ = parts.isEmpty() ? "the URL rules differ by verb"
				: "a request may match " + Words.cut(String.join(" or ", parts), 200);
		Answers agreed = new Answers(all.get(0).verdicts.clone(), new HashMap<>());
		for (Answers each : all) {
			for (int column = 0; column < agreed.verdicts.length; column++) {
				if (each.verdicts[column] != agreed.verdicts[column] || each.verdicts[column] == Verdict.DEPENDS) {
					agreed.verdicts[column] = Verdict.DEPENDS;
					Collection<String> reasons = agreed.reasons.computeIfAbsent(column, (key) -> new LinkedHashSet<>());
					reasons.addAll(each.reasons.getOrDefault(column, List.of()));
					reasons
						.addAll((each.verdicts[column] != all.get(0).verdicts[column]) ? List.of(differ) : List.of());
				}
			}
		}
		return agreed;
	}

	// In a trial, a manager of the application's may read the route's verb and path.
	private Answers ofUrlRule(Case each) {
		return (this.contexts != null) ? judge(each.needs(), each.chain(), each.requests()::standIn)
				: once(each.needs(), each.chain());
	}

	private Answers once(Formula formula, Chain chain) {
		return this.judged.computeIfAbsent(chain, (key) -> new IdentityHashMap<>())
			.computeIfAbsent(formula,
					(key) -> judge(formula, chain, (unknown) -> unknown.standIn(HttpServletRequest.class)));
	}

	private Answers judge(Formula formula, Chain chain, Function<UnknownRequest, HttpServletRequest> requests) {
		Answers answers = new Answers(new Verdict[this.callers.size()], new HashMap<>());
		int column = 0;
		for (Authentication caller : this.callers.values()) {
			Judge judge = new Judge(chain.identify(caller),
					(this.contexts != null) ? new Trial(this.contexts, requests) : null);
			answers.verdicts[column] = judge.verdict(formula);
			if (answers.verdicts[column] == Verdict.DEPENDS) {
				answers.reasons.put(column, judge.reasons());
			}
			column++;
		}
		return answers;
	}

	/**
	 * What one layer says to each column, and why where it depends.
	 */
	private record Answers(Verdict[] verdicts, Map<Integer, Collection<String>> reasons) {

	}

}
