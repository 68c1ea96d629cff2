package io.github.authorizerequest.internal.map;

import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * Stands for each request to a route. URL rules cannot be listed, only asked, so the
 * probe notices when they read something in which those requests differ.
 */
final class AnyRequestToRoute extends StandInRequest {

	private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

	private static final String LOGIN_URL_MATCHER = "org.springframework.security.config.annotation.web.configurers.PermitAllSupport$ExactUrlRequestMatcher";

	// Reserved for documentation, so no range but a very wide one has it.
	private static final String OUTSIDE_ADDRESS = "203.0.113.1";

	private final AnyPathOfRoute path;

	private final UnknownRequest rest;

	private final @Nullable Boolean servedByRule;

	private Predicate<Evaluation> rules = (evaluation) -> false;

	private boolean attributeRead;

	AnyRequestToRoute(Dispatchers dispatchers, String verb, AnyPathOfRoute path, @Nullable Boolean servedByRule) {
		this(dispatchers, verb, path, servedByRule, new UnknownRequest());
	}

	private AnyRequestToRoute(Dispatchers dispatchers, String verb, AnyPathOfRoute path, @Nullable Boolean servedByRule,
			UnknownRequest rest) {
		super(dispatchers, rest.standIn(HttpServletRequest.class), verb, path.example());
		this.path = path;
		this.rest = rest;
		this.servedByRule = servedByRule;
		if (path.varies()) {
			setAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE, path);
		}
		else {
			// Or each matcher would parse it.
			forEachRequest(() -> ServletRequestPathUtils.parseAndCache(this));
		}
	}

	AnyPathOfRoute path() {
		return this.path;
	}

	/**
	 * Runs a matcher's work, and gives null if the outcome might differ between requests.
	 */
	<T> @Nullable T forEachRequest(Supplier<T> work) {
		reset();
		try {
			T result = work.get();
			return (this.rest.wasAsked() || this.path.wasCompared()) ? null : result;
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

	/**
	 * Runs matchers that have given a sure answer before, without the cost of watching.
	 */
	<T> @Nullable T again(Supplier<T> work) {
		this.path.setWatched(false);
		try {
			return forEachRequest(work);
		}
		finally {
			this.path.setWatched(true);
		}
	}

	void reset() {
		this.rest.forget();
		this.path.reset();
		this.attributeRead = false;
	}

	boolean wasAsked() {
		return this.rest.wasAsked();
	}

	/**
	 * Whether a manager may hold a path variable that the probe made up, or has missed an
	 * attribute that a filter may set.
	 */
	boolean gaveMadeUpValue() {
		return this.attributeRead || this.path.wasCaptured();
	}

	RuntimeException unknown() {
		return this.rest.ask();
	}

	/**
	 * Sets what the rules of {@code access(...)} say from now on.
	 */
	void answerRules(Predicate<Evaluation> rules) {
		this.rules = rules;
	}

	@Override
	public boolean passes(RuleAuthorizer judge, Evaluation evaluation) {
		return this.rules.test(evaluation);
	}

	@Override
	public boolean isServedByRule() {
		if (this.servedByRule == null) {
			throw unknown();
		}
		return this.servedByRule;
	}

	@Override
	public @Nullable Object getAttribute(String name) {
		this.attributeRead |= !name.startsWith("org.springframework.web.util.");
		return super.getAttribute(name);
	}

	@Override
	public String getRequestURI() {
		if (this.path.varies() && this.path.isWatched()) {
			requireLoginMatcher(STACK.getCallerClass());
		}
		return super.getRequestURI();
	}

	@Override
	public String getServletPath() {
		requireFixedPath();
		return super.getServletPath();
	}

	@Override
	public @Nullable String getPathInfo() {
		requireFixedPath();
		return super.getPathInfo();
	}

	@Override
	public @Nullable String getQueryString() {
		if (this.path.isWatched()) {
			requireLoginMatcher(STACK.getCallerClass());
		}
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
	 * Spring's manager for addresses gets one, which leaves the answer unsure, but lets
	 * the alternatives beside it show in the result.
	 */
	@Override
	public String getRemoteAddr() {
		RuntimeException unknown = unknown();
		if (STACK.walk((frames) -> frames.limit(5)
			.noneMatch((frame) -> frame.getDeclaringClass() == IpAddressAuthorizationManager.class))) {
			throw unknown;
		}
		return OUTSIDE_ADDRESS;
	}

	/**
	 * The matchers behind {@code formLogin().permitAll()} come first and read the whole
	 * URL. They see a plain example, or nothing in such an application could be judged.
	 */
	private void requireLoginMatcher(Class<?> reader) {
		if (!reader.getName().equals(LOGIN_URL_MATCHER)) {
			throw unknown();
		}
	}

	private void requireFixedPath() {
		if (this.path.varies()) {
			throw unknown();
		}
	}

}
