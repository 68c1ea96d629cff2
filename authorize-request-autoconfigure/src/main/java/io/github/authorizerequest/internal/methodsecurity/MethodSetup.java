package io.github.authorizerequest.internal.methodsecurity;

import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.rule.FixedHierarchy;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.SecurityExpressionRoot;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The beans that give method security its meaning, found as its configuration's setters
 * get them. They are not those of URL rules: the factory has another type, and only
 * expressions use it.
 */
final class MethodSetup {

	/** Before Spring Security 7.2, method security ignores a PermissionEvaluator bean. */
	static final boolean TAKES_EVALUATOR = ReflectionUtils.findMethod(
			ClassUtils.resolveClassName(
					EnableMethodSecurity.class.getPackageName() + ".PrePostMethodSecurityConfiguration",
					EnableMethodSecurity.class.getClassLoader()),
			"setPermissionEvaluator", PermissionEvaluator.class) != null;

	final String rolePrefix;

	final RoleHierarchy hierarchy;

	final AuthorizationManagerFactory<MethodInvocation> factory;

	/** Why no annotation can be judged, if so. */
	final @Nullable String doubt;

	/** Why no expression can be judged, if so. */
	final @Nullable String expressionDoubt;

	/** The hierarchy, if it cannot change. */
	final @Nullable FixedHierarchy fixedHierarchy;

	final boolean factoryIsBean;

	private final @Nullable PermissionEvaluator permissions;

	private final ConfigurableListableBeanFactory beans;

	MethodSetup(ConfigurableListableBeanFactory beans) {
		this.beans = beans;
		GrantedAuthorityDefaults defaults = find("grantedAuthorityDefaults");
		this.rolePrefix = (defaults != null) ? defaults.getRolePrefix() : RolePrefix.DEFAULT;
		RoleHierarchy hierarchy = find("roleHierarchy");
		this.hierarchy = (hierarchy != null) ? hierarchy : new NullRoleHierarchy();
		this.fixedHierarchy = FixedHierarchy.of(this.hierarchy);
		this.permissions = TAKES_EVALUATOR ? find("permissionEvaluator") : null;
		DefaultAuthorizationManagerFactory<MethodInvocation> own = new DefaultAuthorizationManagerFactory<>();
		own.setRoleHierarchy(this.hierarchy);
		own.setRolePrefix(this.rolePrefix);
		AuthorizationManagerFactory<MethodInvocation> bean = find("authorizationManagerFactory");
		this.factoryIsBean = bean != null;
		this.factory = (bean != null) ? bean : own;
		ObjectProvider<ObjectPostProcessor<?>> processors = Objects.requireNonNull(find("postProcessors"));
		Object processor = processors.getIfUnique();
		this.doubt = (processor != null && !processor.getClass().getName().startsWith("org.springframework.security."))
				? "the application post-processes its AuthorizationManager" : null;
		if (find("expressionHandler") != null) {
			this.expressionDoubt = "the application has its own MethodSecurityExpressionHandler";
		}
		else {
			this.expressionDoubt = (bean != null && hasOwnPrefix())
					? "Spring Security changes the role prefix of the AuthorizationManagerFactory bean on first use"
					: this.doubt;
		}
	}

	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	private <T> @Nullable T find(String name) {
		Field wanted = Objects.requireNonNull(ReflectionUtils.findField(Wanted.class, name));
		return (T) this.beans.resolveDependency(new DependencyDescriptor(wanted, false), null);
	}

	private boolean hasOwnPrefix() {
		return !this.rolePrefix.equals(RolePrefix.DEFAULT);
	}

	/**
	 * Spring's context for an expression, without the call: that has no arguments yet.
	 */
	@SuppressWarnings("deprecation")
	EvaluationContext context(Supplier<Authentication> caller, UnknownRequest request) {
		SecurityExpressionRoot<MethodInvocation> root = new SecurityExpressionRoot<>(caller,
				request.standIn(MethodInvocation.class)) {
		};
		root.setAuthorizationManagerFactory(this.factory);
		if (this.permissions != null) {
			root.setPermissionEvaluator(this.permissions);
		}
		if (hasOwnPrefix()) {
			root.setDefaultRolePrefix(this.rolePrefix);
		}
		StandardEvaluationContext context = new StandardEvaluationContext(root) {

			@Override
			public Object lookupVariable(String name) {
				throw request.ask();
			}

		};
		context.setBeanResolver(new BeanFactoryResolver(this.beans));
		return context;
	}

	/**
	 * The types and names by which Spring autowires.
	 */
	private record Wanted(GrantedAuthorityDefaults grantedAuthorityDefaults, RoleHierarchy roleHierarchy,
			PermissionEvaluator permissionEvaluator, MethodSecurityExpressionHandler expressionHandler,
			AuthorizationManagerFactory<MethodInvocation> authorizationManagerFactory,
			ObjectProvider<ObjectPostProcessor<AuthorizationManager<MethodInvocation>>> postProcessors) {
	}

}
