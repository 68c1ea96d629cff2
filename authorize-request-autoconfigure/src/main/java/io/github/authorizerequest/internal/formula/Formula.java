package io.github.authorizerequest.internal.formula;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.RootFunction;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;

/**
 * What a rule asks of a caller. URL rules, handlers' rules and method security each give
 * one. The map is made from formulas, and no request is ever decided by one.
 */
public sealed interface Formula {

	/** Everyone passes. */
	Formula TRUE = new And(List.of());

	/** Nobody passes. */
	Formula FALSE = new Or(List.of());

	static Formula of(boolean passes) {
		return passes ? TRUE : FALSE;
	}

	default List<Formula> parts() {
		return List.of();
	}

	/**
	 * Lists the tests of authorities, at any depth.
	 */
	default Stream<Holds> authorities() {
		return (this instanceof Holds holds) ? Stream.of(holds) : parts().stream().flatMap(Formula::authorities);
	}

	/**
	 * Lists the conditions that cannot be judged, at any depth.
	 */
	default Stream<Unknown> unknowns() {
		return (this instanceof Unknown unknown) ? Stream.of(unknown) : parts().stream().flatMap(Formula::unknowns);
	}

	/**
	 * Whether a hierarchy or trust resolver of the application's has a say, for which any
	 * authority may matter.
	 */
	default boolean asksApplication() {
		return (this instanceof Holds holds && holds.ownHierarchy != null)
				|| (this instanceof Login login && login.trust != Callers.TRUST)
				|| parts().stream().anyMatch(Formula::asksApplication);
	}

	/**
	 * Each part must pass. They are tried in order.
	 */
	record And(List<Formula> parts) implements Formula {

	}

	/**
	 * One part must pass. They are tried in order.
	 */
	record Or(List<Formula> parts) implements Formula {

	}

	/**
	 * The operand must fail.
	 */
	record Not(Formula operand) implements Formula {

		@Override
		public List<Formula> parts() {
			return List.of(this.operand);
		}

	}

	/**
	 * The caller must hold an authority.
	 *
	 * @param authority the authority that the rule names
	 * @param holders that authority and all above it in the hierarchy, in sorted order
	 * @param ownHierarchy a hierarchy of the application's, which can only be asked
	 */
	record Holds(String authority, Set<String> holders, @Nullable RoleHierarchy ownHierarchy) implements Formula {

	}

	/**
	 * The caller must have logged in a certain way, or not at all.
	 */
	record Login(RootFunction state, AuthenticationTrustResolver trust) implements Formula {

		/** The caller has logged in. */
		public static final Login LOGGED_IN = new Login(RootFunction.AUTHENTICATED, Callers.TRUST);

		/** The caller is anonymous. */
		public static final Login GUEST = new Login(RootFunction.ANONYMOUS, Callers.TRUST);

	}

	/**
	 * A condition that the map can name and cannot judge by itself, such as a bean call.
	 *
	 * @param kind what it is
	 * @param text its name, which is the same in each run
	 * @param reason why it cannot be judged, as a clause
	 * @param test how to try it for a named caller, if it can be tried
	 * @param source what tells it from another of the same name, such as the manager
	 * itself or a header's value, which is never shown
	 */
	record Unknown(Kind kind, String text, String reason, OwnCodeRunner.@Nullable Test test,
			@Nullable Object source) implements Formula {

		public Unknown(Kind kind, String text, String reason, OwnCodeRunner.@Nullable Test test) {
			this(kind, text, reason, test, null);
		}

		@Override
		public String toString() {
			return this.text;
		}

		/**
		 * The kinds of condition that cannot be judged.
		 */
		public enum Kind {

			/** A path pattern that covers a part of the route. */
			PATH,

			/** Another matcher that we can read, such as a regex or a header's. */
			MATCHER,

			/**
			 * A matcher that can only be asked, such as a lambda of the application's.
			 */
			OPAQUE_MATCHER,

			/** A test of the caller's IP address. */
			ADDRESS,

			/** A factor of the login. */
			FACTOR,

			/** An authorization manager of the application's. */
			MANAGER,

			/**
			 * Other code of the application's, such as a voter, an advisor or an
			 * expression handler.
			 */
			OWN_CODE,

			/** A part of an expression that reads a variable, in a bean call or not. */
			VARIABLE,

			/** A part of an expression that calls a bean, and reads no variable. */
			BEAN,

			/** Any other part of an expression, such as a test of the principal. */
			EXPRESSION,

			/** The rules of the path to which a view forwards. */
			FORWARD,

			/** Rules that could not be found, read or parsed. */
			UNREADABLE

		}

	}

	/**
	 * A formula with the text that shows it as a rule.
	 *
	 * @param text the rule
	 * @param formula its meaning
	 * @param ours whether this library decides it, and not Spring Security
	 */
	record Written(String text, Formula formula, boolean ours) implements Formula {

		@Override
		public List<Formula> parts() {
			return List.of(this.formula);
		}

	}

}
