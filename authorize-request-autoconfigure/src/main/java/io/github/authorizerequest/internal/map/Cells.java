package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Judge;
import io.github.authorizerequest.internal.formula.OwnCodeRunner;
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

	private static final int LOGGED_IN = 1;

	private final String[] labels;

	private final List<@Nullable Authentication> columns;

	// The column of each authority, unless the callers are named.
	private final Map<String, Integer> ofAuthority = new HashMap<>();

	private final @Nullable SecurityContexts contexts;

	private final Map<Chain, Map<Formula, Answers>> judged = new IdentityHashMap<>();

	/**
	 * Takes the security contexts only for named callers, for whom beans are called.
	 * Otherwise each caller after the second holds one authority.
	 */
	Cells(Map<String, @Nullable Authentication> callers, @Nullable SecurityContexts contexts) {
		this.labels = callers.keySet().toArray(String[]::new);
		this.columns = new ArrayList<>(callers.values());
		this.contexts = contexts;
		for (int column = LOGGED_IN + 1; contexts == null && column < this.labels.length; column++) {
			this.ofAuthority.put(
					Objects.requireNonNull(this.columns.get(column)).getAuthorities().iterator().next().getAuthority(),
					column);
		}
	}

	/**
	 * Gives each caller's cell, with the reason behind each that depends.
	 */
	Row of(RouteRules rules) {
		List<Answers> usual = layers(rules, rules.allCases().toList());
		Row row = new Row(CollectionUtils.newLinkedHashMap(this.labels.length), new LinkedHashSet<>(),
				EnumSet.noneOf(Detour.class), new TreeSet<>());
		for (int i = 0; i < this.labels.length; i++) {
			Access cell = cell(usual, i);
			row.cells.put(this.labels[i], cell);
			if (cell.verdict() == Verdict.DEPENDS) {
				for (Answers layer : usual) {
					row.reasons.addAll(layer.why(i));
				}
			}
		}
		rules.waysRound().forEach((detour, cases) -> addDetour(row, rules, detour, cases));
		List<Case> head = rules.cases().get("HEAD");
		if (head != null && rules.cases().containsKey("GET") && isWider(rules, head, rules.cases().get("GET"))) {
			row.wider.add(Detour.HEAD);
		}
		return row;
	}

	/**
	 * A cell stays denied only if no other request gets the caller to the handler.
	 */
	private void addDetour(Row row, RouteRules rules, Detour detour, List<Case> cases) {
		if (!isWider(rules, cases, rules.allCases().toList())) {
			return;
		}
		row.wider.add(detour);
		List<Answers> layers = layers(rules, Stream.concat(rules.allCases(), cases.stream()).toList());
		for (int i = 0; i < this.labels.length; i++) {
			Access cell = cell(layers, i);
			if (Objects.requireNonNull(row.cells.get(this.labels[i])).verdict() == Verdict.DENIED
					&& cell.verdict() != Verdict.DENIED) {
				row.cells.put(this.labels[i], cell);
				row.reasons.add("a request " + detour.describe() + " meets other URL rules");
				if (detour == Detour.HEAD) {
					row.byHead.add(this.labels[i]);
				}
			}
		}
	}

	/**
	 * Whether the URL rules may, or must, let in a caller whom the usual ones do not.
	 */
	private boolean isWider(RouteRules rules, List<Case> other, List<Case> usual) {
		if (other.size() == 1 && usual.size() == 1 && other.get(0).origin() == usual.get(0).origin()) {
			return false;
		}
		List<Answers> before = layers(rules, usual);
		List<Answers> after = layers(rules, other);
		return IntStream.range(0, this.labels.length)
			.anyMatch((i) -> cell(after, i).verdict() != Verdict.DENIED
					&& cell(after, i).urlRules().compareTo(cell(before, i).urlRules()) > 0);
	}

	private List<Answers> layers(RouteRules rules, List<Case> cases) {
		return List.of(agreed(cases, this::ofUrlRule), agreed(cases, (each) -> once(rules.handlerRule(), each.chain())),
				agreed(cases, (each) -> once(rules.methodSecurity().formula(), each.chain())));
	}

	private static Access cell(List<Answers> layers, int column) {
		int index = 0;
		for (int i = 0; i < layers.size(); i++) {
			index = index * 3 + layers.get(i).verdicts[column].ordinal();
		}
		return ANSWERS[index];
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
			.sorted()
			.distinct()
			.toList();
		String differ = parts.isEmpty() ? "the URL rules differ by verb"
				: "a request may match " + Words.cut(String.join(" or ", parts), 200);
		Answers agreed = new Answers(all.get(0).verdicts.clone(), new TreeMap<>());
		for (Answers each : all) {
			for (int column = 0; column < agreed.verdicts.length; column++) {
				if (each.verdicts[column] != agreed.verdicts[column] || each.verdicts[column] == Verdict.DEPENDS) {
					agreed.verdicts[column] = Verdict.DEPENDS;
					Collection<String> reasons = agreed.reasons.computeIfAbsent(column, (key) -> new LinkedHashSet<>());
					reasons.addAll(each.why(column));
					if (each.verdicts[column] != all.get(0).verdicts[column]) {
						reasons.add(differ);
					}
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
		Answers answers = new Answers(new Verdict[this.labels.length], new TreeMap<>());
		for (int column : columnsToJudge(formula)) {
			Judge judge = new Judge(chain.identify(this.columns.get(column)),
					(this.contexts != null) ? new OwnCodeRunner(this.contexts, requests) : null);
			// The columns that are not judged get what a mere login gets.
			Verdict verdict = judge.verdict(formula);
			Arrays.fill(answers.verdicts, column, (column == LOGGED_IN) ? this.labels.length : column + 1, verdict);
			if (verdict == Verdict.DEPENDS) {
				answers.reasons.put(column, judge.reasons());
			}
		}
		return answers;
	}

	private Set<Integer> columnsToJudge(Formula formula) {

		if (this.contexts != null || formula.asksApplication()) {
			return new TreeSet<>(IntStream.range(0, this.labels.length).boxed().toList());
		}
		Set<Integer> columns = new TreeSet<>(List.of(0, LOGGED_IN));
		formula.authorities()
			.forEach((test) -> test.holders().forEach((held) -> columns.add(this.ofAuthority.getOrDefault(held, 0))));
		return columns;
	}

	/**
	 * The cells of one route.
	 *
	 * @param cells each column's cell
	 * @param reasons why some of them depend
	 * @param wider the other requests that let in more callers than the usual one
	 * @param byHead the columns that would be denied but for HEAD
	 */
	record Row(Map<String, Access> cells, Set<String> reasons, Set<Detour> wider, Set<String> byHead) {
	}

	/**
	 * What one layer says to each column, and why where it depends.
	 */
	private record Answers(Verdict[] verdicts, Map<Integer, Collection<String>> reasons) {

		Collection<String> why(int column) {
			return (this.verdicts[column] != Verdict.DEPENDS) ? List.of()
					: this.reasons.getOrDefault(column, this.reasons.getOrDefault(LOGGED_IN, List.of()));
		}

	}

}
