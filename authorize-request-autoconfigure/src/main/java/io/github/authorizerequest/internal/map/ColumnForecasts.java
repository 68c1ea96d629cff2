package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.forecast.CallerTrial;
import io.github.authorizerequest.internal.forecast.RuleForecast;
import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;

/**
 * Judges rules for the callers of one map, each rule once for each filter chain.
 */
final class ColumnForecasts {

	private final List<@Nullable Authentication> callers;

	private final RuleForecast forecast;

	private final @Nullable ColumnSearch search;

	private final Map<Chain, List<@Nullable Authentication>> identities = new IdentityHashMap<>();

	private final Map<Chain, Map<Object, ColumnVerdicts>> judged = new IdentityHashMap<>();

	private final Map<Verdict, ColumnVerdicts> uniform = new EnumMap<>(Verdict.class);

	ColumnForecasts(Collection<@Nullable Authentication> callers, RuleForecast forecast) {
		this.callers = new ArrayList<>(callers);
		this.forecast = forecast;
		this.search = (forecast.trial() == null) ? new ColumnSearch(this.callers) : null;
	}

	ColumnVerdicts all(Verdict verdict) {
		return this.uniform.computeIfAbsent(verdict, (key) -> ColumnVerdicts.of(this.callers.size(), key, Map.of()));
	}

	ColumnVerdicts of(Rule rule, Chain chain) {
		return once(rule, chain, (caller) -> this.forecast.of(rule, caller));
	}

	ColumnVerdicts of(MethodRule rule, Chain chain) {
		return once(rule, chain, (caller) -> rule.foresee(caller, this.forecast.trial()));
	}

	ColumnVerdicts of(UrlQuestion question, Chain chain) {
		Rule rule = question.rule();
		if (rule != null) {
			return of(rule, chain);
		}
		if (question.isConstant()) {
			return all(question.loggedIn());
		}
		if (question.loggedIn() == Verdict.DEPENDS) {
			CallerTrial trial = this.forecast.trial();
			return (trial != null) ? each(chain, (caller) -> question.tryOut(caller, trial, this.forecast))
					: all(Verdict.DEPENDS);
		}
		return (this.search != null) ? this.search.judge(question, identities(chain).get(0))
				: each(chain, question::repeat);
	}

	private ColumnVerdicts once(Object rule, Chain chain, Function<@Nullable Authentication, Verdict> judge) {
		return this.judged.computeIfAbsent(chain, (key) -> new IdentityHashMap<>())
			.computeIfAbsent(rule, (key) -> each(chain, judge));
	}

	private ColumnVerdicts each(Chain chain, Function<@Nullable Authentication, Verdict> judge) {
		List<@Nullable Authentication> identities = identities(chain);
		return ColumnVerdicts.of(identities.size(), (column) -> judge.apply(identities.get(column)));
	}

	private List<@Nullable Authentication> identities(Chain chain) {
		return this.identities.computeIfAbsent(chain, (key) -> this.callers.stream().map(chain::identify).toList());
	}

}
