package io.github.authorizerequest.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Holds;
import io.github.authorizerequest.internal.formula.Formula.Login;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Written;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Outcomes;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;

/**
 * Says what a formula gives one caller, whatever the request.
 */
public final class Judge {

	private final @Nullable Authentication caller;

	private final @Nullable OwnCodeRunner ownCode;

	private final List<String> reasons = new ArrayList<>();

	/**
	 * Takes no caller where the security context would be empty, and no runner where the
	 * application's beans must not be called.
	 */
	public Judge(@Nullable Authentication caller, @Nullable OwnCodeRunner ownCode) {
		this.caller = caller;
		this.ownCode = ownCode;
	}

	public Verdict verdict(Formula formula) {
		Outcomes outcomes = judge(formula, this.caller);
		if (!outcomes.mayPass()) {
			return Verdict.DENIED;
		}
		return (outcomes.mayFail() || outcomes.mayAbort()) ? Verdict.DEPENDS : Verdict.ALLOWED;
	}

	/**
	 * Names each condition that was reached and could not be judged.
	 */
	public List<String> reasons() {
		return this.reasons;
	}

	private Outcomes judge(Formula formula, @Nullable Authentication subject) {
		if (formula instanceof And || formula instanceof Or) {
			return Outcomes.junction(formula instanceof Or, formula.parts(), (part) -> judge(part, subject));
		}
		if (formula instanceof Not not) {
			return judge(not.operand(), subject).not();
		}
		if (formula instanceof Written written) {
			return written.ours() ? judgeOurs(written.formula(), subject) : judge(written.formula(), subject);
		}
		if (formula instanceof Unknown unknown) {
			Consumer<String> depends = (reason) -> this.reasons.add(unknown.text() + " " + reason);
			if (this.ownCode != null && unknown.test() != null) {
				return this.ownCode.run(unknown.test(), this.caller, subject, depends);
			}
			depends.accept(unknown.reason());
			return Outcomes.ANYTHING;
		}
		// Spring's managers throw when they find no caller at all.
		if (subject == null) {
			return Outcomes.ABORT;
		}
		try {
			return Outcomes.of((formula instanceof Login login) ? login.state().isStateOf(subject, login.trust())
					: holds((Holds) formula, subject));
		}
		catch (RuntimeException ex) {
			this.reasons.add("the role hierarchy or the trust resolver threw " + ex);
			return Outcomes.ANYTHING;
		}
	}

	/**
	 * Our rules take a missing caller for an anonymous one. Inside a URL rule such as
	 * {@code anyOf}, some of their failures are a plain no and others end the request.
	 */
	private Outcomes judgeOurs(Formula formula, @Nullable Authentication subject) {
		Outcomes outcomes = judge(formula, (subject != null) ? subject : Callers.ANONYMOUS);
		boolean mayDeny = outcomes.mayFail() || outcomes.mayAbort();
		return new Outcomes(outcomes.mayPass(), mayDeny && subject != null,
				(subject != null) ? outcomes.mayAbort() : mayDeny);
	}

	private static boolean holds(Holds test, Authentication subject) {
		RoleHierarchy own = test.ownHierarchy();
		for (GrantedAuthority authority : (own != null) ? own.getReachableGrantedAuthorities(subject.getAuthorities())
				: subject.getAuthorities()) {
			if (test.holders().contains(authority.getAuthority())) {
				return true;
			}
		}
		return false;
	}

}
