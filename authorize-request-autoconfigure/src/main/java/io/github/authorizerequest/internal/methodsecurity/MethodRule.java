package io.github.authorizerequest.internal.methodsecurity;

import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.forecast.CallerTrial;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Outcomes;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;

/**
 * An annotation of Spring's method security, as far as it can be foreseen. It never
 * decides a request.
 */
public final class MethodRule {

	/** A rule of which nothing can be said. */
	public static final MethodRule UNKNOWN = new MethodRule((caller, trial) -> Outcomes.ANYTHING, Set.of(), null);

	private final Part part;

	private final Set<String> authorities;

	private final @Nullable String doubt;

	MethodRule(Part part, Set<String> authorities, @Nullable String doubt) {
		this.part = part;
		this.authorities = authorities;
		this.doubt = doubt;
	}

	/**
	 * The authorities that it names, with roles in their prefixed form.
	 */
	public Set<String> authorities() {
		return this.authorities;
	}

	/**
	 * Why it cannot be judged for any caller, as a clause.
	 */
	public @Nullable String doubt() {
		return this.doubt;
	}

	public MethodRule doubted(String doubt) {
		return new MethodRule(UNKNOWN.part, this.authorities, doubt);
	}

	public Verdict foresee(@Nullable Authentication caller, @Nullable CallerTrial trial) {
		return this.part.foresee(caller, trial).verdict();
	}

	Part part() {
		return this.part;
	}

	interface Part {

		Outcomes foresee(@Nullable Authentication caller, @Nullable CallerTrial trial);

		/**
		 * A test that reads the caller and nothing else.
		 */
		static Part asking(Function<Supplier<Authentication>, AuthorizationResult> test) {
			return (caller, trial) -> {
				try {
					return Outcomes.of(test.apply(() -> Callers.require(caller)).isGranted());
				}
				catch (AuthenticationCredentialsNotFoundException ex) {
					return Outcomes.ABORT;
				}
				catch (RuntimeException ex) {
					// The application's hierarchy may need a request.
					return Outcomes.ANYTHING;
				}
			};
		}

	}

}
