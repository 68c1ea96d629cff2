package io.github.authorizerequest.internal.formula;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Holds;
import io.github.authorizerequest.internal.formula.Formula.Login;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Written;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.servlet.ClassNames;

/**
 * Writes a formula down: for a reader, for the snapshot, or as a rule.
 */
public final class Words {

	private Words() {
	}

	/**
	 * For a reader, as in "USER and (BOSS or OFFICE)".
	 */
	public static String plain(Formula needs, UnaryOperator<String> labels) {
		return sentence(needs, false, (holds) -> labels.apply(holds.authority()));
	}

	/**
	 * For the snapshot, with whole names and all who pass under the hierarchy. Users'
	 * files hold this text, so it must not change within a format.
	 */
	public static String exact(Formula needs) {
		return sentence(needs, true, (holds) -> {
			String names = holds.holders().stream().map(Words::quote).collect(Collectors.joining(" or "));
			return ((holds.holders().size() > 1) ? "(" + names + ")" : names)
					+ ((holds.ownHierarchy() != null) ? " under <" + ClassNames.of(holds.ownHierarchy()) + ">" : "");
		});
	}

	/**
	 * Names the roles above those that a formula tests, for a rule that cannot be judged.
	 */
	public static String above(Formula formula) {
		return formula.authorities()
			.filter((test) -> test.holders().size() > 1)
			.map((test) -> " <" + quote(test.authority()) + " is held by " + exact(test) + ">")
			.distinct()
			.collect(Collectors.joining());
	}

	private static String sentence(Formula needs, boolean sorted, Function<Holds, String> authorities) {
		if (needs.equals(Formula.TRUE) || needs.equals(Formula.FALSE)) {
			return needs.equals(Formula.TRUE) ? "anyone" : "nobody";
		}
		return ((needs instanceof Login) ? "anyone " : "") + write(needs, sorted, (test) -> {
			if (test instanceof Login login) {
				return login(login)
						+ ((login.trust() != Callers.TRUST) ? " for <" + ClassNames.of(login.trust()) + ">" : "");
			}
			return (test instanceof Holds holds) ? authorities.apply(holds) : ((Unknown) test).text();
		});
	}

	private static String login(Login login) {
		return switch (login.state()) {
			case FULLY_AUTHENTICATED -> "fully logged in";
			case REMEMBER_ME -> "remembered";
			case ANONYMOUS -> "not logged in";
			default -> "logged in";
		};
	}

	/**
	 * As an expression. What has no expression stands in angle brackets.
	 */
	public static String rule(Formula formula) {
		return (formula instanceof Written written) ? written.text() : write(formula, false, (test) -> {
			if (test instanceof Written written) {
				return "(" + written.text() + ")";
			}
			if (test instanceof Holds holds) {
				return "hasAuthority(" + quote(holds.authority()) + ")";
			}
			if (test instanceof Login login) {
				return login.state().text() + "()";
			}
			if (test instanceof Unknown unknown) {
				return unknown.text();
			}
			return (test instanceof And) ? "permitAll" : "denyAll";
		});
	}

	private static String write(Formula formula, boolean sorted, Function<Formula, String> tests) {
		if (formula instanceof Written || formula.parts().isEmpty()) {
			return tests.apply(formula);
		}
		Stream<String> parts = formula.parts().stream().map((part) -> {
			String text = write(part, sorted, tests);
			return (part.parts().size() > 1 && part.getClass() != formula.getClass()) ? "(" + text + ")" : text;
		});
		return (sorted ? parts.sorted() : parts.distinct()).collect(Collectors
			.joining((formula instanceof Or) ? " or " : " and ", (formula instanceof Not) ? "not " : "", ""));
	}

	public static String quote(String text) {
		return "'" + text.replace("'", "''") + "'";
	}

	/**
	 * Cuts a long text short, and shows that it did.
	 */
	public static String cut(String text, int length) {
		return (text.length() <= length) ? text : text.substring(0, length) + "\u2026 (cut short)";
	}

}
