package io.github.authorizerequest.internal.rule;

import java.lang.reflect.InvocationTargetException;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.AccessException;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.spel.support.StandardTypeConverter;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.FactorAuthorizationDecision;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * One rule being decided for one request. It is never shared or kept.
 */
public final class Evaluation {

	static final AuthorizationResult DENIED = new AuthorizationDecision(false);

	private static final TypeConverter CONVERTER = new StandardTypeConverter();

	private final Rule rule;

	private final HttpServletRequest request;

	private final Map<String, String> uriVariables;

	private final Variables variables;

	private Authentication authentication;

	/** The whole rule, or what is left of it once its leading parts have passed. */
	private Node undecided;

	private boolean hasReadCaller;

	private boolean denialWasReturned;

	private @Nullable AuthorizationResult denial;

	private @Nullable Node failed;

	private @Nullable RuntimeException thrown;

	private boolean settled;

	private @Nullable Map<Node, @Nullable AuthorizationResult> answers;

	public Evaluation(Rule rule, Authentication authentication, HttpServletRequest request,
			Map<String, String> uriVariables, Variables variables) {
		this.rule = rule;
		this.undecided = rule.root();
		this.authentication = authentication;
		this.request = request;
		this.uriVariables = uriVariables;
		this.variables = variables;
	}

	/**
	 * A request whose only variables are those of a URL matcher.
	 */
	public Evaluation(Rule rule, Authentication authentication, RequestAuthorizationContext context) {
		this(rule, authentication, context.getRequest(), context.getVariables(), Variables.of(context.getVariables()));
	}

	/**
	 * Evaluates the rule. A voter is told who the caller is, so the caller is passed
	 * again.
	 */
	public boolean grants(Authentication caller) {
		if (caller != this.authentication) {
			this.authentication = caller;
			this.undecided = this.rule.root();
			this.settled = false;
			this.answers = null;
		}
		if (this.settled && this.thrown != null) {
			throw this.thrown;
		}
		try {
			return !this.settled && this.undecided.test(this);
		}
		catch (NullResultException ex) {
			return false;
		}
		catch (RuntimeException ex) {
			this.thrown = ex;
			throw ex;
		}
	}

	/**
	 * Tells whether the rule denies this caller whatever its other parts come to. If so,
	 * {@link #grants} no longer looks at those parts.
	 * @param mayOvertake whether that holds even if one of those parts comes first, and
	 * so might have thrown an exception
	 */
	public boolean isSettledByCaller(boolean mayOvertake) {
		Outcomes outcomes = this.rule.root().testCaller(this);
		this.settled = !outcomes.mayPass() && (mayOvertake || !(outcomes.mayFail() && outcomes.mayAbort()));
		return this.settled;
	}

	/**
	 * Tells whether these leading parts of the rule deny. If so, {@link #grants} gives
	 * their answer without asking them again.
	 * @throws Variables.BadValueException if they reached a missing or malformed value
	 */
	public boolean isSettledBy(LeadingParts parts) {
		try {
			this.settled = !parts.leading().test(this);
		}
		catch (Variables.BadValueException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			abort(ex);
			this.settled = true;
		}
		return this.settled;
	}

	/**
	 * Leaves out leading parts that have passed.
	 */
	public void skip(LeadingParts parts) {
		this.undecided = parts.rest();
	}

	/**
	 * Takes over what the application's factory has already answered for this caller.
	 */
	public Evaluation continuing(@Nullable Evaluation earlier) {
		if (earlier != null && earlier.authentication == this.authentication) {
			this.answers = earlier.answers;
		}
		return this;
	}

	/**
	 * Asks the application's factory once for a part, though a rule that reads more than
	 * the caller is evaluated again later in the request.
	 */
	@Nullable AuthorizationResult once(Node part, Supplier<@Nullable AuthorizationResult> question) {
		if (this.rule.readsCallerAlone()) {
			return question.get();
		}
		if (this.answers == null) {
			this.answers = new IdentityHashMap<>(4);
		}
		if (this.answers.containsKey(part)) {
			this.hasReadCaller = true;
		}
		else {
			this.answers.put(part, question.get());
		}
		return this.answers.get(part);
	}

	/**
	 * Notes what ended the rule. A null denies, and is no failure.
	 */
	void abort(RuntimeException reason) {
		this.thrown = (reason instanceof NullResultException) ? null : reason;
	}

	/**
	 * The exception that ended the rule, as Spring's evaluator would have thrown it.
	 */
	public @Nullable RuntimeException thrown() {
		return this.thrown;
	}

	/**
	 * The same without the evaluator's wrappers, which it puts around a checked exception
	 * and around whatever a getter throws.
	 */
	public @Nullable Throwable thrownCause() {
		Throwable cause = this.thrown;
		while ((cause instanceof ExpressionException || cause instanceof AccessException
				|| cause instanceof InvocationTargetException) && cause.getCause() != null) {
			cause = cause.getCause();
		}
		return cause;
	}

	/**
	 * The denial that the rule itself threw, as a bean may.
	 */
	public @Nullable AccessDeniedException thrownDenial() {
		return (thrownCause() instanceof AccessDeniedException denied) ? denied : null;
	}

	/**
	 * The denial that the rule gave as its value, as a bean may.
	 */
	public @Nullable AuthorizationResult returnedDenial() {
		return this.denialWasReturned ? this.denial : null;
	}

	public Rule rule() {
		return this.rule;
	}

	/**
	 * Gives the caller to a part of the rule. Other code uses {@link #caller}.
	 */
	public Authentication authentication() {
		this.hasReadCaller = true;
		return this.authentication;
	}

	public Authentication caller() {
		return this.authentication;
	}

	/**
	 * Whether a part of the rule has asked who the caller is.
	 */
	public boolean hasReadCaller() {
		return this.hasReadCaller;
	}

	/**
	 * Made on demand, since most rules never look at it.
	 */
	public RequestAuthorizationContext context() {
		return new RequestAuthorizationContext(this.request, this.uriVariables);
	}

	public Variables variables() {
		return this.variables;
	}

	/**
	 * Returns whether a result grants. A denial is kept, since Spring Security needs it
	 * to send the caller to the login for a missing factor.
	 */
	boolean accept(@Nullable AuthorizationResult result) {
		if (result != null && result.isGranted()) {
			return true;
		}
		if (result != null && !lacksFactor(this.denial)) {
			this.denial = result;
			this.denialWasReturned = false;
		}
		return false;
	}

	/**
	 * Reads a value as Spring reads an operand of {@code and}, {@code or} and
	 * {@code not}.
	 */
	boolean truthOf(@Nullable Object value) {
		if (value instanceof Boolean granted) {
			return granted;
		}
		if (value instanceof AuthorizationResult result) {
			if (accept(result)) {
				return true;
			}
			this.denialWasReturned |= this.denial == result;
			return false;
		}
		if (value instanceof AuthorizationManager) {
			@SuppressWarnings("unchecked")
			AuthorizationManager<RequestAuthorizationContext> manager = (AuthorizationManager<RequestAuthorizationContext>) value;
			// A manager abstains with null, which ends the rule as any null does.
			return truthOf(manager.authorize(this::authentication, context()));
		}
		Conversions.refuseToDropValues(CONVERTER, value, TypeDescriptor.valueOf(Boolean.class));
		Boolean converted = DefaultConversionService.getSharedInstance().convert(value, Boolean.class);
		if (converted == null) {
			throw new NullResultException();
		}
		return converted;
	}

	@Nullable AuthorizationResult denial() {
		return this.denial;
	}

	/**
	 * Forgets the denials inside a part that has passed, so that none is cited later.
	 */
	void restoreDenial(@Nullable AuthorizationResult before) {
		if (this.denial != before) {
			this.denial = before;
			this.denialWasReturned = false;
		}
	}

	/**
	 * Notes the part being tested. In a denial, the last one noted is the one that
	 * failed.
	 */
	void at(Node part) {
		this.failed = part;
	}

	public String failedPart() {
		return (this.failed != null) ? this.failed.toString() : "none; the AccessDecisionManager denied";
	}

	/**
	 * Whether Spring Security answers this denial with the login for a further factor.
	 */
	public static boolean lacksFactor(@Nullable AuthorizationResult result) {
		if (result instanceof AuthorityAuthorizationDecision decision) {
			for (GrantedAuthority authority : decision.getAuthorities()) {
				if (String.valueOf(authority.getAuthority()).startsWith("FACTOR_")) {
					return true;
				}
			}
		}
		return result instanceof FactorAuthorizationDecision;
	}

	/**
	 * Ends the whole rule, so that {@code not} cannot turn a null into a grant.
	 */
	public static final class NullResultException extends RuntimeException {

		private static final long serialVersionUID = 1L;

		NullResultException() {
			super("A part of the rule gave null", null, false, false);
		}

	}

}
