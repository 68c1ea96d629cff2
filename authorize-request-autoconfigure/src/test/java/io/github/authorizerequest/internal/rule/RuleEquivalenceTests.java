package io.github.authorizerequest.internal.rule;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Judge;
import io.github.authorizerequest.internal.language.KnownNames;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.reading.ExpressionReader;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds compiled rules to Spring's evaluator. {@code -Dcases} and {@code -Dseed} widen
 * it.
 */
class RuleEquivalenceTests {

	private static final int CASES = Integer.getInteger("cases", 20_000);

	private static final long SEED = Long.getLong("seed", 1);

	private static final int CASES_PER_APPLICATION = 100;

	private int grants;

	@Test
	void decisionsAndBeanCallsAreSprings() {
		assertThat(firstDifference(CASES, UnaryOperator.identity())).isNull();
		assertThat(this.grants).isBetween(CASES / 5, CASES * 4 / 5);
	}

	@Test
	void catchesAnAndCompiledAsAnOr() {
		assertThat(firstDifference(2_000,
				(node) -> (node instanceof Node.Junction junction) ? new Node.Junction(true, junction.parts()) : node))
			.contains("decision");
	}

	@Test
	void catchesAPartEvaluatedTwice() {
		assertThat(firstDifference(2_000, (node) -> new Node.Junction(false, node, node))).contains("bean calls");
	}

	private String firstDifference(int cases, UnaryOperator<Node> fault) {
		Random random = new Random(SEED);
		for (int done = 0; done < cases; done += CASES_PER_APPLICATION) {
			String prefix = List.of("ROLE_", "ROLE_", "GROUP_", "").get(random.nextInt(4));
			RuleGenerator generator = new RuleGenerator(random, prefix);
			try (GenericApplicationContext context = new GenericApplicationContext()) {
				DefaultHttpSecurityExpressionHandler springs = configure(context, random, prefix,
						generator.hierarchy());
				RuleLanguage language = new RuleLanguage(context, new KnownNames(Set.of(), Set.of()),
						MockHttpServletRequest::new);
				for (int i = 0; i < CASES_PER_APPLICATION; i++) {
					String text = generator.rule(random.nextInt(4));
					Authentication caller = generator.caller();
					String difference = compare(context, language, springs, text, caller, generator.request(), fault);
					if (difference != null) {
						return difference + " in case " + (done + i) + ": " + text + " for " + caller
								+ " with the prefix '" + prefix + "'";
					}
				}
			}
		}
		return null;
	}

	private String compare(GenericApplicationContext context, RuleLanguage language,
			DefaultHttpSecurityExpressionHandler springs, String text, Authentication caller,
			RequestAuthorizationContext request, UnaryOperator<Node> fault) {
		List<Problem> problems = new ArrayList<>();
		Rule compiled = language.compile(text, RuleSite.withAnyVariable("test"), context, problems);
		if (!problems.isEmpty()) {
			// A factory bean with another prefix rejects a prefixed role on each request.
			return problems.stream().allMatch((problem) -> problem.message().contains("Spring Security rejects")) ? null
					: "false alarm " + problems;
		}
		Rule rule = new Rule(text, fault.apply(compiled.root()), Set.of(), true);
		Probe probe = context.getBean(Probe.class);
		Verdict foreseen = new Judge(caller, null)
			.verdict(new ExpressionReader(context, language, () -> true).ofRule(rule));
		boolean ours = new RuleAuthorizer(() -> DecisionStrategy.DIRECT)
			.wouldGrant(new Evaluation(rule, caller, request));
		List<Object> ourCalls = probe.takeCalls();
		boolean theirs = decide(springs, text, caller, request);
		List<Object> theirCalls = probe.takeCalls();
		this.grants += theirs ? 1 : 0;
		if (ours != theirs) {
			return "decision " + ours + " against " + theirs;
		}
		if (foreseen == (theirs ? Verdict.DENIED : Verdict.ALLOWED)) {
			return "foreseen as " + foreseen;
		}
		return ourCalls.equals(theirCalls) ? null : "bean calls " + ourCalls + " against " + theirCalls;
	}

	private static boolean decide(DefaultHttpSecurityExpressionHandler handler, String text, Authentication caller,
			RequestAuthorizationContext request) {
		WebExpressionAuthorizationManager manager = new WebExpressionAuthorizationManager(text);
		manager.setExpressionHandler(handler);
		try {
			return manager.authorize(() -> caller, request).isGranted();
		}
		catch (RuntimeException ex) {
			return false;
		}
	}

	@SuppressWarnings("deprecation")
	private static DefaultHttpSecurityExpressionHandler configure(GenericApplicationContext context, Random random,
			String prefix, String lines) {
		RoleHierarchy fixed = RoleHierarchyImpl.fromHierarchy(lines);
		RoleHierarchy hierarchy = List
			.<RoleHierarchy>of(fixed, fixed, new NullRoleHierarchy(), fixed::getReachableGrantedAuthorities)
			.get(random.nextInt(4));
		Probe probe = new Probe();
		context.registerBean(RoleHierarchy.class, () -> hierarchy);
		context.registerBean(GrantedAuthorityDefaults.class, () -> new GrantedAuthorityDefaults(prefix));
		context.registerBean("probe", Probe.class, () -> probe);
		context.registerBean("names", RuleGenerator.Names.class);
		DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
		handler.setApplicationContext(context);
		handler.setPermissionEvaluator(probe);
		int kind = random.nextInt(8);
		if (kind < 3) {
			DefaultAuthorizationManagerFactory<RequestAuthorizationContext> factory = new DefaultAuthorizationManagerFactory<>();
			factory.setRoleHierarchy(hierarchy);
			factory.setRolePrefix(prefix);
			if (kind == 0) {
				factory.setAdditionalAuthorization(AuthorityAuthorizationManager.hasAuthority("FACTOR_OTT"));
			}
			AuthorizationManagerFactory<RequestAuthorizationContext> bean = (kind == 1) ? new OddFactory(probe)
					: factory;
			handler.setAuthorizationManagerFactory(bean);
			register(context, AuthorizationManagerFactory.class, bean);
		}
		else {
			handler.setRoleHierarchy(hierarchy);
			handler.setDefaultRolePrefix(prefix);
			if (kind == 3) {
				register(context, SecurityExpressionHandler.class, handler);
			}
		}
		context.refresh();
		return handler;
	}

	private static void register(GenericApplicationContext context, Class<?> type, Object bean) {
		RootBeanDefinition definition = new RootBeanDefinition();
		definition.setTargetType(ResolvableType.forClassWithGenerics(type, RequestAuthorizationContext.class));
		definition.setInstanceSupplier(() -> bean);
		context.registerBeanDefinition(type.getSimpleName(), definition);
	}

	record OddFactory(Probe probe) implements AuthorizationManagerFactory<RequestAuthorizationContext> {

		@Override
		public AuthorizationManager<RequestAuthorizationContext> hasRole(String role) {
			return (caller, request) -> new AuthorizationDecision(this.probe.one(role));
		}

		@Override
		public AuthorizationManager<RequestAuthorizationContext> permitAll() {
			return (caller, request) -> new AuthorizationDecision(this.probe.one(request.getRequest().getMethod()));
		}

		@Override
		public AuthorizationManager<RequestAuthorizationContext> denyAll() {
			return (caller, request) -> null;
		}

	}

	public static class Probe implements PermissionEvaluator {

		private final List<Object> calls = new ArrayList<>();

		List<Object> takeCalls() {
			List<Object> taken = List.copyOf(this.calls);
			this.calls.clear();
			return taken;
		}

		private <T> T record(T result, Object... call) {
			this.calls.add(Arrays.asList(call));
			return result;
		}

		public boolean yes() {
			return record(true, "yes");
		}

		public Boolean no() {
			return record(false, "no");
		}

		public Boolean nothing() {
			return record(null, "nothing");
		}

		public Object text() {
			return record("true", "text");
		}

		public boolean fails() {
			throw record(new IllegalStateException(), "fails");
		}

		public boolean one(Object value) {
			return record(value instanceof String text && text.length() == 1, "one", value);
		}

		public boolean number(long value) {
			return record(value == 7, "number", value);
		}

		public boolean overloaded(String value) {
			return record(true, "string", value);
		}

		public boolean overloaded(Object value) {
			return record(false, "object", value);
		}

		public boolean many(String... values) {
			return record(values.length > 0, "many", List.of(values));
		}

		public boolean listed(List<Integer> values) {
			return record(values.contains(7), "listed", values);
		}

		@Override
		public boolean hasPermission(Authentication caller, Object target, Object permission) {
			return record(target.equals("7"), caller, target, permission);
		}

		@Override
		public boolean hasPermission(Authentication caller, Serializable id, String type, Object permission) {
			return record(false, caller, id, type, permission);
		}

	}

}
