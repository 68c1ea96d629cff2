package io.github.authorizerequest.internal.rule;

import java.util.List;
import java.util.function.Function;

/**
 * What a part of a rule could come to in some request. An abort (an exception or a null)
 * denies the whole rule, so {@code @bean.check() or permitAll} is not a sure grant.
 */
public record Outcomes(boolean mayPass, boolean mayFail, boolean mayAbort) {

	public static final Outcomes ANYTHING = new Outcomes(true, true, true);

	public static final Outcomes ABORT = new Outcomes(false, false, true);

	public static Outcomes of(boolean value) {
		return new Outcomes(value, !value, false);
	}

	public Outcomes not() {
		return new Outcomes(this.mayFail, this.mayPass, this.mayAbort);
	}

	private Outcomes and(Outcomes next) {
		return this.mayPass ? new Outcomes(next.mayPass, this.mayFail || next.mayFail, this.mayAbort || next.mayAbort)
				: this;
	}

	private Outcomes or(Outcomes next) {
		return not().and(next.not()).not();
	}

	/**
	 * Joins parts by {@code or} or by {@code and}, and skips those that no request
	 * reaches.
	 */
	public static <T> Outcomes junction(boolean or, List<T> parts, Function<T, Outcomes> judge) {
		Outcomes outcomes = of(!or);
		for (T part : parts) {
			if (or ? outcomes.mayFail : outcomes.mayPass) {
				outcomes = or ? outcomes.or(judge.apply(part)) : outcomes.and(judge.apply(part));
			}
		}
		return outcomes;
	}

}
