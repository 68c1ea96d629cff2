package io.github.authorizerequest.internal.reading;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.And;
import io.github.authorizerequest.internal.formula.Formula.Holds;
import io.github.authorizerequest.internal.formula.Formula.Login;
import io.github.authorizerequest.internal.formula.Formula.Not;
import io.github.authorizerequest.internal.formula.Formula.Or;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Formula.Written;
import io.github.authorizerequest.internal.formula.OwnCodeRunner;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.rule.Callers;
import io.github.authorizerequest.internal.rule.Outcomes;
import io.github.authorizerequest.internal.rule.RootFunction;
import io.github.authorizerequest.internal.servlet.ClassNames;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import io.github.authorizerequest.internal.url.RuleAuthorizationManager;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.Expression;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.RequiredAuthoritiesAuthorizationManager;
import org.springframework.security.authorization.RequiredFactor;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * Turns an {@link AuthorizationManager} into a formula, without asking it.
 */
public final class ManagerReader {

	private static final Class<?> ANY_OF = AuthorizationManagers.anyOf().getClass();

	private static final Class<?> ALL_OF = AuthorizationManagers.allOf().getClass();

	private static final Class<?> NOT = AuthorizationManagers.not(AuthorizationManagers.anyOf()).getClass();

	private static final Pattern SPRINGS = Pattern
		.compile("org\\.springframework\\.security\\.(authorization|web\\.access)\\..*");

	private static final Map<String, RootFunction> STATES = Map.of("AuthenticatedAuthorizationStrategy",
			RootFunction.AUTHENTICATED, "FullyAuthenticatedAuthorizationStrategy", RootFunction.FULLY_AUTHENTICATED,
			"RememberMeAuthorizationStrategy", RootFunction.REMEMBER_ME, "AnonymousAuthorizationStrategy",
			RootFunction.ANONYMOUS);

	private final Map<RoleHierarchy, Map<String, Set<String>>> above = new IdentityHashMap<>();

	private final ExpressionReader expressions;

	ManagerReader(ExpressionReader expressions) {
		this.expressions = expressions;
	}

	/**
	 * Reads the manager of a URL rule, or one that stands inside another.
	 */
	Formula read(Object manager, boolean inside) {
		Class<?> type = manager.getClass();
		if (manager instanceof RuleAuthorizationManager rule) {
			return this.expressions.ofRule(rule.rule());
		}
		if (type == ANY_OF || type == ALL_OF || type == NOT) {
			Formula formula = (type == NOT)
					? new Not(read(SpringFields.captured(manager, AuthorizationManager.class), true))
					: junction(manager, type == ALL_OF);
			return new Written(Words.rule(formula), formula, false);
		}
		if (!SPRINGS.matcher(type.getName()).matches() || manager instanceof RequiredAuthoritiesAuthorizationManager) {
			return own(manager, (caller, request, unknown) -> ask(manager, caller,
					new RequestAuthorizationContext(request, variables(unknown)), inside));
		}
		return switch (type.getSimpleName()) {
			case "ObservationAuthorizationManager" -> read(SpringFields.get(manager, "delegate"), inside);
			case "SingleResultAuthorizationManager" ->
				Formula.of(SpringFields.<AuthorizationResult>get(manager, "result").isGranted());
			case "AuthorityAuthorizationManager" ->
				anyOf(SpringFields.get(manager, "authorities"), SpringFields.get(manager, "delegate.roleHierarchy"));
			case "AllAuthoritiesAuthorizationManager" -> allOf(manager);
			case "AuthenticatedAuthorizationManager" -> login(SpringFields.get(manager, "authorizationStrategy"));
			case "AllRequiredFactorsAuthorizationManager" -> factors(manager);
			case "AnyOfFactorsAuthorizationManager" -> new Or(readAll(SpringFields.get(manager, "managers")));
			case "ConditionalAuthorizationManager" -> conditional(manager);
			case "IpAddressAuthorizationManager" ->
				MatcherReader.address(SpringFields.get(manager, "ipAddressMatcher"));
			case "WebExpressionAuthorizationManager" -> expression(manager, inside);
			default -> throw SpringFields.unreadable(manager, "is a manager that this release does not know");
		};
	}

	private List<Formula> readAll(Object[] managers) {
		return Stream.of(managers).map((each) -> read(each, true)).toList();
	}

	private Formula junction(Object manager, boolean all) {
		List<Formula> parts = new ArrayList<>(readAll(SpringFields.captured(manager, AuthorizationManager[].class)));
		if (SpringFields.captured(manager, AuthorizationDecision.class).isGranted() != all
				&& parts.stream().allMatch(ManagerReader::mayAbstain)) {
			parts.add(new Unknown(Kind.OWN_CODE, all ? "<not all abstain>" : "<all abstain>", "is up to those managers",
					null));
		}
		return all ? new And(parts) : new Or(parts);
	}

	private static boolean mayAbstain(Formula formula) {
		return (formula instanceof Written || formula instanceof Not) ? mayAbstain(formula.parts().get(0))
				: formula instanceof Unknown;
	}

	/**
	 * The formula of a caller who holds one of these authorities, or one above it.
	 */
	public Formula anyOf(Collection<String> authorities, RoleHierarchy hierarchy) {
		List<Formula> tests = each(authorities, hierarchy);
		return (tests.size() == 1) ? tests.get(0) : new Or(tests);
	}

	// Unlike its kin, this manager denies a token that has not been authenticated.
	private Formula allOf(Object manager) {
		Formula all = Simplifier
			.and(each(SpringFields.get(manager, "requiredAuthorities"), SpringFields.get(manager, "roleHierarchy")));
		return new Written(Words.rule(all), new And(List.of(new Or(List.of(Login.LOGGED_IN, Login.GUEST)), all)),
				false);
	}

	private List<Formula> each(Collection<String> authorities, RoleHierarchy hierarchy) {
		boolean listed = hierarchy instanceof RoleHierarchyImpl;
		Map<String, Set<String>> above = listed ? this.above.computeIfAbsent(hierarchy, ManagerReader::invert)
				: Map.of();
		List<Formula> tests = new ArrayList<>();
		for (String authority : new TreeSet<>(authorities)) {
			Set<String> holders = new TreeSet<>(above.getOrDefault(authority, Set.of()));
			holders.add(authority);
			tests.add(new Holds(authority, new LinkedHashSet<>(holders),
					(listed || hierarchy instanceof NullRoleHierarchy) ? null : hierarchy));
		}
		return tests;
	}

	private static Map<String, Set<String>> invert(RoleHierarchy hierarchy) {
		Map<String, Set<GrantedAuthority>> below = SpringFields.get(hierarchy, "rolesReachableInOneOrMoreStepsMap");
		Map<String, Set<String>> above = new HashMap<>();
		below.forEach((role, lower) -> AuthorityUtils.authorityListToSet(lower)
			.forEach((each) -> above.computeIfAbsent(each, (key) -> new HashSet<>()).add(role)));
		return above;
	}

	private static Formula login(Object strategy) {
		RootFunction state = STATES.get(strategy.getClass().getSimpleName());
		if (state == null) {
			throw SpringFields.unreadable(strategy, "is a way to log in that this release does not know");
		}
		AuthenticationTrustResolver trust = SpringFields.get(strategy, "trustResolver");
		return new Login(state, (trust.getClass() == Callers.TRUST.getClass()) ? Callers.TRUST : trust);
	}

	/**
	 * A factor comes with the way in which a caller logged in, so no column of a role can
	 * answer for it. A guest has none.
	 */
	private static Formula factors(Object manager) {
		List<Formula> parts = new ArrayList<>(List.of(Login.LOGGED_IN));
		for (RequiredFactor factor : SpringFields.<List<RequiredFactor>>get(manager, "requiredFactors")) {
			String age = (factor.getValidDuration() != null) ? " within " + factor.getValidDuration() : "";
			parts.add(new Written("hasAuthority(" + Words.quote(factor.getAuthority()) + ")",
					new Unknown(Kind.FACTOR, factor.getAuthority() + age, "is a factor of the login",
							(caller, request, unknown) -> ask(manager, caller, request, true)),
					false));
		}
		return new And(parts);
	}

	private Formula conditional(Object manager) {
		Predicate<Authentication> test = SpringFields.get(manager, "condition");
		Formula condition = new Unknown(Kind.OWN_CODE, "<condition " + ClassNames.of(test) + ">",
				"is the application's own code", (caller, request, unknown) -> Outcomes.of(test.test(caller.get())));
		return new Or(List.of(new And(List.of(condition, read(SpringFields.get(manager, "whenTrue"), true))),
				new And(List.of(new Not(condition), read(SpringFields.get(manager, "whenFalse"), true)))));
	}

	private Formula expression(Object manager, boolean inside) {
		String text = SpringFields.<Expression>get(manager, "expression").getExpressionString();
		return new Written(inside ? "<" + text + ">" : text,
				this.expressions.ofWeb(text, SpringFields.get(manager, "expressionHandler")), false);
	}

	static Formula own(Object manager, OwnCodeRunner.@Nullable Test test) {
		return new Unknown(Kind.MANAGER, "<manager " + ClassNames.of(manager) + ">", "is the application's own code",
				test, manager);
	}

	/**
	 * A manager that abstains lets the request through, unless it stands inside another.
	 */
	@SuppressWarnings("unchecked")
	static Outcomes ask(Object manager, Supplier<Authentication> caller, Object secured, boolean inside) {
		AuthorizationResult result = ((AuthorizationManager<Object>) manager).authorize(caller, secured);
		return (result == null && inside) ? Outcomes.ANYTHING : Outcomes.of(result == null || result.isGranted());
	}

	@SuppressWarnings("unchecked")
	static Map<String, String> variables(UnknownRequest unknown) {
		return unknown.standIn(Map.class);
	}

}
