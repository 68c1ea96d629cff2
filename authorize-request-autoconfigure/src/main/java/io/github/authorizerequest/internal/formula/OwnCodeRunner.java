package io.github.authorizerequest.internal.formula;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Outcomes;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.core.Authentication;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Runs the application's own code for one named caller. The thread's request is hidden
 * meanwhile, since an answer that rests on one request does not hold for all.
 */
public final class OwnCodeRunner {

	private final SecurityContexts contexts;

	private final Function<UnknownRequest, HttpServletRequest> requests;

	// It holds the attributes that beans set, so each runner has its own.
	private UnknownRequest unknown = new UnknownRequest();

	public OwnCodeRunner(SecurityContexts contexts, Function<UnknownRequest, HttpServletRequest> requests) {
		this.contexts = contexts;
		this.requests = requests;
	}

	Outcomes run(Test test, @Nullable Authentication inContext, @Nullable Authentication subject,
			Consumer<String> depends) {
		Outcomes outcomes = Outcomes.ABORT;
		String doubt = null;
		RequestAttributes before = RequestContextHolder.getRequestAttributes();
		RequestContextHolder
			.setRequestAttributes(new ServletRequestAttributes(this.unknown.standIn(HttpServletRequest.class)));
		try {
			outcomes = this.contexts.askAs(inContext,
					() -> test.run(() -> Callers.require(subject), this.requests.apply(this.unknown), this.unknown));
			doubt = outcomes.equals(Outcomes.ANYTHING) ? "gave no decision" : null;
		}
		catch (RuntimeException ex) {
			// Anything but a denial may come from the lack of a request.
			boolean denial = ex instanceof AccessDeniedException || ex instanceof Evaluation.NullResultException
					|| ex instanceof AuthenticationCredentialsNotFoundException;
			doubt = denial ? null : "threw " + NestedExceptionUtils.getMostSpecificCause(ex);
		}
		finally {
			RequestContextHolder.setRequestAttributes(before);
		}
		doubt = (this.unknown.asked() != null) ? "read " + this.unknown.asked() : doubt;
		if (doubt == null) {
			return outcomes;
		}
		depends.accept(doubt);
		this.unknown = new UnknownRequest();
		return Outcomes.ANYTHING;
	}

	/**
	 * A bean call, a manager of the application's, or another part of a rule to try.
	 */
	public interface Test {

		Outcomes run(Supplier<Authentication> caller, HttpServletRequest request, UnknownRequest unknown);

	}

}
