package io.github.authorizerequest.internal.rule;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.core.ResolvableType;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.DenyAllPermissionEvaluator;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * The beans that give rules their meaning, found the way URL rules find them. Several of
 * one type, with none primary, matter only to a rule that needs that type.
 */
public final class SecuritySetup {

	private final ListableBeanFactory beans;

	private final Map<Class<?>, String> ambiguities = new HashMap<>();

	private final String rolePrefix;

	private final AuthorizationManagerFactory<RequestAuthorizationContext> factory;

	private final boolean factoryIsBean;

	private final @Nullable FixedHierarchy fixedHierarchy;

	private final @Nullable SecurityExpressionHandler<RequestAuthorizationContext> handler;

	private final PermissionEvaluator permissions;

	public SecuritySetup(ListableBeanFactory beans) {
		this.beans = beans;
		GrantedAuthorityDefaults defaults = find(GrantedAuthorityDefaults.class);
		this.rolePrefix = (defaults != null) ? defaults.getRolePrefix() : RolePrefix.DEFAULT;
		AuthorizationManagerFactory<RequestAuthorizationContext> bean = find(AuthorizationManagerFactory.class,
				RequestAuthorizationContext.class);
		if (bean == null && !this.ambiguities.containsKey(AuthorizationManagerFactory.class)) {
			bean = find(AuthorizationManagerFactory.class, Object.class);
		}
		this.factoryIsBean = bean != null || this.ambiguities.containsKey(AuthorizationManagerFactory.class);
		if (bean != null) {
			this.factory = bean;
			this.fixedHierarchy = null;
		}
		else {
			RoleHierarchy hierarchy = find(RoleHierarchy.class);
			hierarchy = (hierarchy != null) ? hierarchy : new NullRoleHierarchy();
			DefaultAuthorizationManagerFactory<RequestAuthorizationContext> own = new DefaultAuthorizationManagerFactory<>();
			own.setRoleHierarchy(hierarchy);
			own.setRolePrefix(this.rolePrefix);
			this.factory = own;
			this.fixedHierarchy = FixedHierarchy.of(hierarchy);
		}
		this.handler = find(SecurityExpressionHandler.class, RequestAuthorizationContext.class);
		this.permissions = new LazyPermissions(
				SingletonSupplier.of(() -> beans.getBeanProvider(PermissionEvaluator.class)
					.getIfAvailable(DenyAllPermissionEvaluator::new)));
	}

	private <T> @Nullable T find(Class<?> type, Class<?>... generics) {
		try {
			return this.beans.<T>getBeanProvider(ResolvableType.forClassWithGenerics(type, generics)).getIfAvailable();
		}
		catch (NoUniqueBeanDefinitionException ex) {
			this.ambiguities.put(type, describe(type, ex));
			return null;
		}
	}

	private static String describe(Class<?> type, NoUniqueBeanDefinitionException ex) {
		return "this needs one " + type.getSimpleName() + " bean, and there are several ("
				+ String.join(", ", Objects.requireNonNullElse(ex.getBeanNamesFound(), List.of()))
				+ "); mark exactly one @Primary";
	}

	/**
	 * Says why no rule can be decided, if that is so.
	 */
	public @Nullable String handlerAmbiguity() {
		return this.ambiguities.get(SecurityExpressionHandler.class);
	}

	/**
	 * Says why a function cannot be decided, if that is so.
	 */
	public @Nullable String ambiguity(RootFunction function) {
		if (this.ambiguities.isEmpty()) {
			return null;
		}
		if (this.factoryIsBean || this.handler != null || !function.takesNames()) {
			return this.ambiguities.get(AuthorizationManagerFactory.class);
		}
		String prefix = function.takesRoles() ? this.ambiguities.get(GrantedAuthorityDefaults.class) : null;
		return (prefix != null) ? prefix : this.ambiguities.get(RoleHierarchy.class);
	}

	/**
	 * Says why {@code hasPermission} cannot be decided, if that is so.
	 */
	public @Nullable String permissionsAmbiguity() {
		try {
			if (this.handler == null && countEvaluators() > 1) {
				this.beans.getBeanProvider(PermissionEvaluator.class).getIfAvailable();
			}
			return null;
		}
		catch (NoUniqueBeanDefinitionException ex) {
			return describe(PermissionEvaluator.class, ex);
		}
	}

	/**
	 * The application's expression handler brings its own evaluator, which cannot be
	 * seen.
	 */
	public boolean lacksPermissions() {
		return this.handler == null && countEvaluators() == 0;
	}

	private int countEvaluators() {
		return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.beans, PermissionEvaluator.class, true,
				false).length;
	}

	public String rolePrefix() {
		return this.rolePrefix;
	}

	public boolean factoryIsBean() {
		return this.factoryIsBean;
	}

	/**
	 * Whether the factory is Spring's own class, whose methods only build objects.
	 */
	public boolean factoryIsSprings() {
		return this.factory instanceof DefaultAuthorizationManagerFactory;
	}

	/**
	 * The hierarchy, if it cannot change and no factory bean stands in front of it.
	 */
	public @Nullable FixedHierarchy fixedHierarchy() {
		return this.fixedHierarchy;
	}

	public @Nullable SecurityExpressionHandler<RequestAuthorizationContext> handler() {
		return this.handler;
	}

	PermissionEvaluator permissions() {
		return this.permissions;
	}

	/**
	 * The names as Spring's root would hand them to the factory.
	 */
	public String[] normalize(RootFunction function, String[] names) {
		return factoryIsSprings() ? function.normalize(names, this.factoryIsBean ? RolePrefix.DEFAULT : this.rolePrefix)
				: names;
	}

	public AuthorizationManager<RequestAuthorizationContext> manager(RootFunction function, String[] names) {
		// A bean that is handed #root can call a function that start-up did not see.
		String ambiguity = ambiguity(function);
		if (ambiguity != null) {
			throw new IllegalStateException(ambiguity);
		}
		return function.manager(this.factory, normalize(function, names));
	}

	/**
	 * Each expression root needs a {@link PermissionEvaluator}, but few rules use it, so
	 * the bean is looked up on first use.
	 */
	private record LazyPermissions(Supplier<PermissionEvaluator> bean) implements PermissionEvaluator {

		@Override
		public boolean hasPermission(Authentication caller, @Nullable Object target, Object permission) {
			return this.bean.get().hasPermission(caller, target, permission);
		}

		@Override
		public boolean hasPermission(Authentication caller, Serializable id, String type, Object permission) {
			return this.bean.get().hasPermission(caller, id, type, permission);
		}

	}

}
