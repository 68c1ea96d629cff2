package io.github.authorizerequest.internal.report;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.expression.Callers;
import io.github.authorizerequest.internal.expression.Evaluation;
import io.github.authorizerequest.internal.expression.Judge;
import io.github.authorizerequest.internal.mvc.Dispatchers;
import io.github.authorizerequest.internal.mvc.FilterChains;
import io.github.authorizerequest.internal.mvc.ImaginedRequest;
import io.github.authorizerequest.internal.mvc.UrlRule;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AllAuthoritiesAuthorizationManager;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthoritiesAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ObservationAuthorizationManager;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * Stands for each request to a route. URL rules cannot be listed, only asked, so the
 * probe notices when they read something in which those requests differ.
 */
final class RouteProbe extends ImaginedRequest {

	private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

	// These decide by the caller alone, or hand over to one manager that a matcher chose.
	private static final Set<Class<?>> PLAIN = Set.of(AuthorityAuthorizationManager.class,
			AuthoritiesAuthorizationManager.class, AllAuthoritiesAuthorizationManager.class,
			AuthenticatedAuthorizationManager.class, ObservationAuthorizationManager.class,
			RequestMatcherDelegatingAuthorizationManager.class, UrlRule.class);

	private static final String LOGIN_URL_MATCHER = "org.springframework.security.config.annotation.web.configurers.PermitAllSupport$ExactUrlRequestMatcher";

	private final ProbePath path;

	private final Set<AuthorizationResult> constants = Collections.newSetFromMap(new IdentityHashMap<>());

	private boolean unsure;

	private boolean askedPlainly;

	RouteProbe(Dispatchers dispatchers, String verb, ProbePath path) {
		super(dispatchers, null, verb, path.example());
		this.path = path;
		if (path.varies()) {
			setAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE, path);
		}
	}

	/**
	 * Runs a matcher's work, and gives null if the outcome might differ between requests.
	 */
	<T> @Nullable T forEachRequest(Supplier<T> work) {
		this.unsure = false;
		this.path.reset();
		try {
			T result = work.get();
			return (this.unsure || this.path.wasCompared()) ? null : result;
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

	/**
	 * Asks URL rules, and adds the authorities that a denial names.
	 */
	Verdict ask(AuthorizationManager<HttpServletRequest> rules, @Nullable Authentication caller, Set<String> named) {
		this.askedPlainly = false;
		Verdict verdict = forEachRequest(() -> {
			AuthorizationResult result;
			try {
				result = rules.authorize(() -> reveal(caller), this);
			}
			catch (AuthenticationCredentialsNotFoundException ex) {
				return Verdict.DENIED;
			}
			if (result == null || !(this.askedPlainly || isConstant(result))) {
				return Verdict.DEPENDS;
			}
			if (result instanceof AuthorityAuthorizationDecision decision) {
				named.addAll(AuthorityUtils.authorityListToSet(decision.getAuthorities()));
			}
			return result.isGranted() ? Verdict.ALLOWED : Verdict.DENIED;
		});
		return (verdict != null) ? verdict : Verdict.DEPENDS;
	}

	/**
	 * Tells who the caller is only to managers whose answer depends on nothing else. This
	 * also stops an application's manager before it does any work.
	 */
	private Authentication reveal(@Nullable Authentication caller) {
		boolean plain = STACK.walk((frames) -> frames.map(StackWalker.StackFrame::getDeclaringClass)
			.dropWhile((type) -> type == RouteProbe.class)
			.takeWhile((type) -> type != RouteProbe.class)
			.allMatch(PLAIN::contains));
		if (!plain) {
			throw unknown();
		}
		this.askedPlainly = true;
		return FilterChains.Chain.require(caller);
	}

	/**
	 * Whether this is the very result of permitAll, of denyAll or of no rule matching.
	 */
	private boolean isConstant(AuthorizationResult result) {
		if (this.constants.isEmpty()) {
			AuthorizationManager<HttpServletRequest> noMatch = RequestMatcherDelegatingAuthorizationManager.builder()
				.add((request) -> false, SingleResultAuthorizationManager.denyAll())
				.build();
			Stream
				.<AuthorizationManager<HttpServletRequest>>of(noMatch, SingleResultAuthorizationManager.permitAll(),
						SingleResultAuthorizationManager.denyAll())
				.forEach((manager) -> this.constants.add(manager.authorize(() -> Callers.ANONYMOUS, this)));
		}
		return this.constants.contains(result);
	}

	@Override
	protected boolean passes(Judge judge, Evaluation evaluation) {
		Verdict verdict = judge.foresee(evaluation.rule(), evaluation.authentication());
		if (verdict == Verdict.DEPENDS) {
			throw unknown();
		}
		return verdict == Verdict.ALLOWED;
	}

	@Override
	public String getRequestURI() {
		require(!this.path.varies());
		return super.getRequestURI();
	}

	@Override
	public String getServletPath() {
		require(!this.path.varies());
		return super.getServletPath();
	}

	@Override
	public @Nullable String getPathInfo() {
		require(!this.path.varies());
		return super.getPathInfo();
	}

	@Override
	public @Nullable String getQueryString() {
		require(false);
		return null;
	}

	@Override
	public Map<String, String[]> getParameterMap() {
		throw unknown();
	}

	@Override
	public @Nullable String getContentType() {
		throw unknown();
	}

	/**
	 * The matchers behind {@code formLogin().permitAll()} come first and read the whole
	 * URL. They see a plain example, or nothing in such an application could be judged.
	 */
	private void require(boolean isKnown) {
		if (!isKnown && !STACK
			.walk((frames) -> frames.limit(4).anyMatch((frame) -> frame.getClassName().equals(LOGIN_URL_MATCHER)))) {
			throw unknown();
		}
	}

	private UnsupportedOperationException unknown() {
		this.unsure = true;
		return new UnsupportedOperationException("Only a real request can tell");
	}

}
