package io.github.authorizerequest.internal.expression;

/**
 * What a part of a rule could come to in some request. An abort (an exception or a null)
 * denies the whole rule, so {@code @bean.check() or permitAll} is not a sure grant.
 */
record Outcomes(boolean mayPass, boolean mayFail, boolean mayAbort) {

	static final Outcomes ANYTHING = new Outcomes(true, true, true);

	static final Outcomes ABORT = new Outcomes(false, false, true);

	static Outcomes of(boolean value) {
		return new Outcomes(value, !value, false);
	}

	Outcomes not() {
		return new Outcomes(this.mayFail, this.mayPass, this.mayAbort);
	}

	Outcomes and(Outcomes next) {
		return this.mayPass ? new Outcomes(next.mayPass, this.mayFail || next.mayFail, this.mayAbort || next.mayAbort)
				: this;
	}

	Outcomes or(Outcomes next) {
		return not().and(next.not()).not();
	}

}
