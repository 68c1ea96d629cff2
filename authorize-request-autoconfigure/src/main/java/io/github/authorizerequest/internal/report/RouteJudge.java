package io.github.authorizerequest.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.expression.Callers;
import io.github.authorizerequest.internal.expression.Judge;
import io.github.authorizerequest.internal.expression.Rule;
import io.github.authorizerequest.internal.mvc.Dispatchers;
import io.github.authorizerequest.internal.mvc.FilterChains;
import io.github.authorizerequest.internal.mvc.Guard;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;

/**
 * Says what each caller would get on one verb and path, without making a request.
 */
final class RouteJudge {

	// Spring MVC answers OPTIONS itself unless a handler names that verb.
	private static final List<String> ANY_VERB = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

	private final List<Probe> probes = new ArrayList<>();

	private final @Nullable Guard guard;

	private final Judge judge;

	/**
	 * Takes no guard where enforcement is off.
	 */
	RouteJudge(Dispatchers dispatchers, FilterChains chains, Judge judge, @Nullable Guard guard, String verb,
			String path) {
		this.guard = guard;
		this.judge = judge;
		for (String method : verb.equals("*") ? ANY_VERB : List.of(verb)) {
			for (ProbePath shape : ProbePath.of(path)) {
				RouteProbe request = new RouteProbe(dispatchers, method, shape);
				request.setServedByRule(guard != null && guard.rule() != null);
				this.probes.add(new Probe(request, request.forEachRequest(() -> chains.matching(request))));
			}
		}
	}

	/**
	 * Judges a caller, who is null if anonymous, and adds the authorities that URL rules
	 * name.
	 */
	Access access(@Nullable Authentication caller, Set<String> named) {
		Set<Verdict> urlRules = EnumSet.noneOf(Verdict.class);
		Set<Verdict> handlerRule = EnumSet.noneOf(Verdict.class);
		for (Probe probe : this.probes) {
			FilterChains.Chain chain = probe.chain;
			if (chain == null) {
				// It may be no chain at all, and there each caller is anonymous.
				urlRules.add(Verdict.DEPENDS);
				handlerRule.addAll(List.of(handlerRule(caller), handlerRule(null)));
			}
			else {
				Authentication identity = chain.identify(caller);
				urlRules.add(chain.urlRules()
					.stream()
					.map((rules) -> probe.request.ask(rules, identity, named))
					.min(Comparator.naturalOrder())
					.orElse(Verdict.ALLOWED));
				handlerRule.add(handlerRule(identity));
			}
		}
		return new Access(agreed(urlRules), agreed(handlerRule));
	}

	private Verdict handlerRule(@Nullable Authentication caller) {
		if (this.guard != null && this.guard.closed() != null) {
			return Verdict.DENIED;
		}
		Rule rule = (this.guard != null) ? this.guard.rule() : null;
		return (rule != null) ? this.judge.foresee(rule, (caller != null) ? caller : Callers.ANONYMOUS)
				: Verdict.ALLOWED;
	}

	private static Verdict agreed(Set<Verdict> verdicts) {
		return (verdicts.size() == 1) ? verdicts.iterator().next() : Verdict.DEPENDS;
	}

	private record Probe(RouteProbe request, FilterChains.@Nullable Chain chain) {
	}

}
