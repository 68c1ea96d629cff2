package io.github.authorizerequest.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Holds;
import io.github.authorizerequest.internal.formula.Formula.Login;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Written;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.servlet.FilterChains;

import org.springframework.security.core.Authentication;

/**
 * Shortens a formula without changing who can pass it. For example, "logged in and USER
 * and (USER or ADMIN)" becomes "USER".
 */
public final class Simplifier {

	private Simplifier() {
	}

	/**
	 * Says what a request needs in one filter chain, which decides what a guest holds and
	 * whether anyone can log in.
	 */
	public static Formula needs(Formula formula, FilterChains.Chain chain) {
		Authentication guest = chain.identify(null);
		Formula ofGuest = (new Judge(guest, null).verdict(formula) == Verdict.DENIED) ? Formula.FALSE
				: rewrite(formula, false, answerFor((guest != null) ? guest : Callers.ANONYMOUS));
		if (chain.filters().isEmpty()) {
			return ofGuest;
		}
		Formula ofUser = rewrite(formula, false, (test) -> test.equals(Login.LOGGED_IN) ? Formula.TRUE
				: (test.equals(Login.GUEST) ? Formula.FALSE : test));
		// The login need not be mentioned where the rest already tells guests from users.
		if (rewrite(ofUser, false, (test) -> (test instanceof Unknown) ? test : Formula.FALSE).equals(ofGuest)) {
			return ofUser;
		}
		Formula user = and(List.of(Login.LOGGED_IN, ofUser));
		return or(
				List.of(user, new Implication().holds(ofGuest, ofUser) ? ofGuest : and(List.of(Login.GUEST, ofGuest))));
	}

	private static UnaryOperator<Formula> answerFor(Authentication caller) {
		return (test) -> {
			Verdict verdict = new Judge(caller, null).verdict(test);
			return (verdict == Verdict.DEPENDS) ? test : Formula.of(verdict == Verdict.ALLOWED);
		};
	}

	/**
	 * Whether the holder of an authority could pass simplified needs by holding others
	 * too.
	 */
	public static boolean isWithinReach(Formula needs, String held) {
		if (needs instanceof And || needs instanceof Or) {
			Predicate<Formula> within = (part) -> isWithinReach(part, held);
			return (needs instanceof And) ? needs.parts().stream().allMatch(within)
					: needs.parts().stream().anyMatch(within);
		}
		return !(needs instanceof Not not && not.operand() instanceof Holds holds && holds.holders().contains(held));
	}

	/**
	 * Replaces each test, and moves each {@code not} down to the tests.
	 */
	private static Formula rewrite(Formula formula, boolean negated, UnaryOperator<Formula> tests) {
		if (formula instanceof Not || formula instanceof Written) {
			return rewrite(formula.parts().get(0), negated != (formula instanceof Not), tests);
		}
		if (formula instanceof And || formula instanceof Or) {
			List<Formula> parts = new ArrayList<>();
			formula.parts().forEach((part) -> parts.add(rewrite(part, negated, tests)));
			return join((formula instanceof And) != negated, parts);
		}
		Formula test = tests.apply(formula);
		return negated ? not(test) : test;
	}

	public static Formula not(Formula formula) {
		if (formula.equals(Formula.TRUE) || formula.equals(Formula.FALSE)) {
			return Formula.of(formula.equals(Formula.FALSE));
		}
		return (formula instanceof Not not) ? not.operand() : new Not(formula);
	}

	public static Formula and(List<Formula> parts) {
		return join(true, parts);
	}

	public static Formula or(List<Formula> parts) {
		return join(false, parts);
	}

	private static Formula join(boolean and, List<Formula> parts) {
		Implication implies = new Implication();
		// In an "and" the stronger of two parts says it all, and in an "or" the weaker.
		BiPredicate<Formula, Formula> covers = (one, other) -> and ? implies.holds(one, other)
				: implies.holds(other, one);
		List<Formula> kept = new ArrayList<>();
		for (Formula nested : parts) {
			for (Formula part : (and ? nested instanceof And : nested instanceof Or) ? nested.parts()
					: List.of(nested)) {
				if (kept.stream().anyMatch((each) -> covers.test(each, not(part)) || covers.test(part, not(each)))) {
					return Formula.of(!and);
				}
				if (kept.stream().noneMatch((each) -> covers.test(each, part))) {
					kept.removeIf((each) -> covers.test(part, each));
					kept.add(part);
				}
			}
		}
		if (kept.size() == 1) {
			return kept.get(0);
		}
		return and ? new And(kept) : new Or(kept);
	}

}
