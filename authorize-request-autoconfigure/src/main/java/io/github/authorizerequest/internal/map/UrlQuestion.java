package io.github.authorizerequest.internal.map;

import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.forecast.CallerTrial;
import io.github.authorizerequest.internal.forecast.RuleForecast;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.url.UrlRule;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;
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

/**
 * One chain's URL rules, asked about one probe. The first question, for a caller who is
 * merely logged in, shows what kind of rule decides.
 */
final class UrlQuestion {

	// These decide by the caller alone, or hand over to one manager that a matcher chose.
	static final Set<Class<?>> PLAIN = Set.of(AuthorityAuthorizationManager.class,
			AuthoritiesAuthorizationManager.class, AllAuthoritiesAuthorizationManager.class,
			AuthenticatedAuthorizationManager.class, ObservationAuthorizationManager.class,
			RequestMatcherDelegatingAuthorizationManager.class, UrlRule.class);

	private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

	private static final Authentication LOGGED_IN = Columns.holding(List.of());

	private static final Authentication REMEMBERED = Columns.remembered(List.of());

	private static final Set<AuthorizationResult> CONSTANTS = constants();

	private final AnyRequestToRoute probe;

	private final AuthorizationManager<HttpServletRequest> rules;

	private final Verdict loggedIn;

	private final boolean dependsOnPath;

	private Set<String> named = Set.of();

	private List<Class<?>> askers = List.of();

	private @Nullable Rule rule;

	UrlQuestion(AnyRequestToRoute probe, AuthorizationManager<HttpServletRequest> rules) {
		this.probe = probe;
		this.rules = rules;
		probe.answerRules((evaluation) -> {
			this.rule = evaluation.rule();
			return true;
		});
		this.loggedIn = Objects.requireNonNullElse(probe.forEachRequest(this::askFirst), Verdict.DEPENDS);
		this.dependsOnPath = probe.path().wasCompared();
	}

	private Verdict askFirst() {
		AuthorizationResult result = this.rules.authorize(this::reveal, this.probe);
		if (result == null || (this.askers.isEmpty() && !isConstant(result))) {
			return Verdict.DEPENDS;
		}
		if (result instanceof AuthorityAuthorizationDecision decision) {
			this.named = AuthorityUtils.authorityListToSet(decision.getAuthorities());
		}
		return result.isGranted() ? Verdict.ALLOWED : Verdict.DENIED;
	}

	/**
	 * Tells who the caller is only to managers whose answer depends on nothing else. This
	 * also stops an application's manager before it does any work.
	 */
	private Authentication reveal() {
		List<Class<?>> askers = askersAbove(UrlQuestion.class);
		if (!PLAIN.containsAll(askers)) {
			throw this.probe.unknown();
		}
		this.askers = askers;
		return LOGGED_IN;
	}

	/**
	 * The classes on the stack between a class's question and its supplier of the caller.
	 */
	static List<Class<?>> askersAbove(Class<?> questioner) {
		return STACK.walk((frames) -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
			.dropWhile((type) -> type == UrlQuestion.class || type == questioner)
			.takeWhile((type) -> type != questioner)
			.toList());
	}

	/**
	 * Whether this is the very result of permitAll, of denyAll or of no rule matching.
	 */
	static boolean isConstant(@Nullable AuthorizationResult result) {
		return CONSTANTS.contains(result);
	}

	private static Set<AuthorizationResult> constants() {
		AuthorizationManager<HttpServletRequest> noMatch = RequestMatcherDelegatingAuthorizationManager.builder()
			.add((request) -> false, SingleResultAuthorizationManager.denyAll())
			.build();
		// A trace log reads the request's line.
		HttpServletRequest request = (HttpServletRequest) Proxy.newProxyInstance(UrlQuestion.class.getClassLoader(),
				new Class<?>[] { HttpServletRequest.class }, (proxy, method, arguments) -> "");
		Set<AuthorizationResult> constants = Collections.newSetFromMap(new IdentityHashMap<>());
		Stream
			.<AuthorizationManager<HttpServletRequest>>of(noMatch, SingleResultAuthorizationManager.permitAll(),
					SingleResultAuthorizationManager.denyAll())
			.forEach((manager) -> constants.add(manager.authorize(() -> LOGGED_IN, request)));
		return constants;
	}

	/**
	 * What a caller with no authority gets. It means nothing if there is a {@link #rule}.
	 */
	Verdict loggedIn() {
		return this.loggedIn;
	}

	/**
	 * The authorities that a denial named.
	 */
	Set<String> named() {
		return this.named;
	}

	/**
	 * The rule of {@code access(...)} that alone decides each request, if one does.
	 */
	@Nullable Rule rule() {
		return (this.loggedIn != Verdict.DEPENDS && !this.askers.isEmpty()) ? this.rule : null;
	}

	boolean isConstant() {
		return this.loggedIn != Verdict.DEPENDS && this.askers.isEmpty();
	}

	boolean dependsOnPath() {
		return this.dependsOnPath;
	}

	/**
	 * Whether callers with one authority each show the whole rule.
	 */
	boolean showsInColumns(RuleForecast forecast) {
		Rule rule = rule();
		if (rule != null) {
			return forecast.isListOfAlternatives(rule);
		}
		if (this.askers.contains(AuthenticatedAuthorizationManager.class)) {
			return this.loggedIn != Verdict.DEPENDS && repeat(REMEMBERED) == this.loggedIn;
		}
		return this.loggedIn != Verdict.DEPENDS
				&& !(this.askers.contains(AllAuthoritiesAuthorizationManager.class) && this.named.size() > 1);
	}

	/**
	 * Asks for another caller, once the first question has had a sure answer.
	 */
	Verdict repeat(@Nullable Authentication caller) {
		return Objects.requireNonNullElse(this.probe.again(() -> ask(() -> Callers.require(caller))), Verdict.DEPENDS);
	}

	/**
	 * Lets any manager do its work, and believes it unless it had something to go by in
	 * which requests differ.
	 */
	Verdict tryOut(@Nullable Authentication caller, CallerTrial trial, RuleForecast forecast) {
		this.probe.answerRules((evaluation) -> {
			Verdict verdict = forecast.of(evaluation.rule(), caller);
			if (verdict == Verdict.DEPENDS) {
				throw this.probe.unknown();
			}
			return verdict == Verdict.ALLOWED;
		});
		Verdict verdict = this.dependsOnPath ? null
				: trial.run(caller, (request) -> this.probe.forEachRequest(() -> ask(() -> {
					if (this.probe.gaveMadeUpValue()) {
						throw this.probe.unknown();
					}
					return Callers.require(caller);
				})));
		return (verdict != null && !this.probe.gaveMadeUpValue()) ? verdict : Verdict.DEPENDS;
	}

	private Verdict ask(Supplier<Authentication> caller) {
		try {
			AuthorizationResult result = this.rules.authorize(caller, this.probe);
			return (result == null || result.isGranted()) ? Verdict.ALLOWED : Verdict.DENIED;
		}
		catch (AuthenticationCredentialsNotFoundException | AccessDeniedException ex) {
			return Verdict.DENIED;
		}
	}

	@Nullable String text() {
		Rule rule = rule();
		return (rule != null) ? rule.text() : new UrlRuleText(this.probe, this.rules).find();
	}

}
