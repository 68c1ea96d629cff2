package io.github.authorizerequest.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Holds;
import io.github.authorizerequest.internal.formula.Formula.Login;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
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
		return or(List.of(user, implies(ofGuest, ofUser) ? ofGuest : and(List.of(Login.GUEST, ofGuest))));
	}

	private static UnaryOperator<Formula> answerFor(Authentication caller) {
		return (test) -> {
			Verdict verdict = new Judge(caller, null).verdict(test);
			return (verdict == Verdict.DEPENDS) ? test : Formula.of(verdict == Verdict.ALLOWED);
		};
	}

	/**
	 * Whether the holder of an authority could pass by holding others too.
	 */
	public static boolean isWithinReach(Formula needs, String held) {
		return !rewrite(needs, false,
				(test) -> (test instanceof Holds holds && holds.holders().contains(held)) ? Formula.TRUE : test)
			.equals(Formula.FALSE);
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
		// In an "and" the stronger of two parts says it all, and in an "or" the weaker.
		BiPredicate<Formula, Formula> covers = (one, other) -> and ? implies(one, other) : implies(other, one);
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

	/**
	 * Whether all who pass one formula are sure to pass another.
	 */
	private static boolean implies(Formula one, Formula other) {
		if (one instanceof Or) {
			return one.parts().stream().allMatch((part) -> implies(part, other));
		}
		if (other instanceof And) {
			return other.parts().stream().allMatch((part) -> implies(one, part));
		}
		if (one instanceof And || other instanceof Or) {
			return (one instanceof And && one.parts().stream().anyMatch((part) -> implies(part, other)))
					|| (other instanceof Or && other.parts().stream().anyMatch((part) -> implies(one, part)));
		}
		if (one instanceof Not first && other instanceof Not second) {
			return implies(second.operand(), first.operand());
		}
		if (one instanceof Holds first && other instanceof Holds second) {
			return first.ownHierarchy() == second.ownHierarchy() && second.holders().containsAll(first.holders());
		}
		// One text may stand for two of the application's lambdas, or read other
		// variables.
		boolean ambiguous = one instanceof Unknown unknown && unknown.kind() != Kind.PATH
				&& unknown.kind() != Kind.MATCHER;
		return ambiguous ? one == other : one.equals(other);
	}

}
