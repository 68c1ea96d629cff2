package io.github.authorizerequest.internal.formula;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Holds;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether all who pass one formula are sure to pass another.
 */
final class Implication {

	// An "and" against an "or" can be split in two ways, which meet again further down.
	private @Nullable Map<Formula, Map<Formula, Boolean>> split;

	boolean holds(Formula one, Formula other) {
		if (one instanceof Or) {
			return each(one.parts(), true, (part) -> holds(part, other));
		}
		if (other instanceof And) {
			return each(other.parts(), true, (part) -> holds(one, part));
		}
		if (one instanceof And && other instanceof Or) {
			return ofBothSplits(one, other);
		}
		if (one instanceof And) {
			return each(one.parts(), false, (part) -> holds(part, other));
		}
		if (other instanceof Or) {
			return each(other.parts(), false, (part) -> holds(one, part));
		}
		if (one instanceof Not first && other instanceof Not second) {
			return holds(second.operand(), first.operand());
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

	private boolean ofBothSplits(Formula one, Formula other) {
		if (this.split == null) {
			this.split = new IdentityHashMap<>();
		}
		Map<Formula, Boolean> known = this.split.computeIfAbsent(one, (key) -> new IdentityHashMap<>());
		Boolean holds = known.get(other);
		if (holds == null) {
			holds = each(one.parts(), false, (part) -> holds(part, other))
					|| each(other.parts(), false, (part) -> holds(one, part));
			known.put(other, holds);
		}
		return holds;
	}

	/**
	 * Whether all parts pass a test, or else whether any does.
	 */
	private static boolean each(List<Formula> parts, boolean all, Predicate<Formula> test) {
		for (Formula part : parts) {
			if (test.test(part) != all) {
				return !all;
			}
		}
		return all;
	}

}
