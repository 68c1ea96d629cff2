package io.github.authorizerequest.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleContext;
import io.github.authorizerequest.internal.rule.SecuritySetup;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.expression.EvaluationContext;
import org.springframework.security.access.expression.SecurityExpressionOperations;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.util.SimpleMethodInvocation;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.ClassUtils;

/**
 * Warns if the application has a role hierarchy that its rules do not see. An admin would
 * then fail {@code hasRole('USER')}, and pass {@code !hasRole('USER')}.
 */
final class LostHierarchy {

	private static final Log logger = LogFactory.getLog(LostHierarchy.class);

	private static final List<String> FACTORS = List.of("AUTHORIZATION_CODE", "BEARER", "CAS", "OTT", "PASSWORD",
			"SAML_RESPONSE", "WEBAUTHN", "X509");

	private LostHierarchy() {
	}

	static void check(ListableBeanFactory beans, SecuritySetup setup, Supplier<HttpServletRequest> blankRequest) {
		RoleHierarchy bean = beans.getBeanProvider(RoleHierarchy.class).getIfUnique();
		boolean takesTheBean = setup.handler() == null && !setup.factoryIsBean();
		boolean exists = (bean != null) ? bean instanceof RoleHierarchyImpl : isOnMethodSecurity(beans);
		if (!exists || (takesTheBean && bean != null) || !setup.factoryIsSprings()) {
			return;
		}
		Probe rules = Probe.on((caller) -> RuleContext.create(setup,
				new Evaluation(Rule.denying(""), caller, new RequestAuthorizationContext(blankRequest.get()))));
		if (rules.passed && !rules.expanded) {
			logger.warn("Rules do not see the application's role hierarchy, so a role does not imply those below it."
					+ ((bean != null) ? ""
							: " It is set only on the MethodSecurityExpressionHandler. Declare it as a bean, as in: "
									+ "@Bean static RoleHierarchy roleHierarchy() { return RoleHierarchyImpl.fromHierarchy(\"ROLE_ADMIN > ROLE_USER\"); }")
					+ (takesTheBean ? "" : setup.factoryIsBean()
							? " Give it to the AuthorizationManagerFactory bean, which may be that of @EnableMultiFactorAuthentication: factory.setRoleHierarchy(roleHierarchy);"
							: " Give it to the web SecurityExpressionHandler bean: handler.setRoleHierarchy(roleHierarchy);"));
		}
	}

	private static boolean isOnMethodSecurity(ListableBeanFactory beans) {
		MethodSecurityExpressionHandler handler = beans.getBeanProvider(MethodSecurityExpressionHandler.class)
			.getIfUnique();
		return handler != null && Probe.on((caller) -> handler.createEvaluationContext(() -> caller,
				new SimpleMethodInvocation("", ClassUtils.getMethod(Object.class, "toString")))).expanded;
	}

	/**
	 * An authority of a made-up caller, who is tested for it. Spring has no getter for
	 * the hierarchy in use. But {@link RoleHierarchyImpl} puts each authority into a hash
	 * set, and a test without a hierarchy does not.
	 */
	private static final class Probe implements GrantedAuthority {

		private static final long serialVersionUID = 1L;

		private boolean passed;

		private boolean expanded;

		static Probe on(Function<Authentication, EvaluationContext> contexts) {
			Probe probe = new Probe();
			try {
				// Without the factors, a factory for multi-factor login would stop before
				// the test.
				List<GrantedAuthority> held = new ArrayList<>(List.of(probe));
				FACTORS.forEach((factor) -> held.add(FactorGrantedAuthority.fromFactor(factor)));
				Authentication caller = UsernamePasswordAuthenticationToken.authenticated("authorize-request", null,
						held);
				probe.passed = contexts.apply(caller)
					.getRootObject()
					.getValue() instanceof SecurityExpressionOperations root && root.hasAuthority(probe.getAuthority());
			}
			catch (RuntimeException ex) {
				logger.debug("An expression handler needs a real call, so its role hierarchy is not checked", ex);
			}
			return probe;
		}

		@Override
		public String getAuthority() {
			return "authorize-request";
		}

		@Override
		public boolean equals(@Nullable Object other) {
			return this == other;
		}

		@Override
		public int hashCode() {
			this.expanded = true;
			return 0;
		}

	}

}
