package io.github.authorizerequest.internal.rule;

/**
 * What a part of a rule could come to in some request. An abort (an exception or a null)
 * denies the whole rule, so {@code @bean.check() or permitAll} is not a sure grant.
 */
public record Outcomes(boolean mayPass, boolean mayFail, boolean mayAbort) {

	public static final Outcomes ANYTHING = new Outcomes(true, true, true);

	static final Outcomes ABORT = new Outcomes(false, false, true);

	public static Outcomes of(boolean value) {
		return new Outcomes(value, !value, false);
	}

	public Outcomes not() {
		return new Outcomes(this.mayFail, this.mayPass, this.mayAbort);
	}

	public Outcomes and(Outcomes next) {
		return this.mayPass ? new Outcomes(next.mayPass, this.mayFail || next.mayFail, this.mayAbort || next.mayAbort)
				: this;
	}

	public Outcomes or(Outcomes next) {
		return not().and(next.not()).not();
	}

}
