package io.github.authorizerequest.internal.expression;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.DenyAllPermissionEvaluator;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * The beans that give rules their meaning, found the way URL rules find them.
 */
final class SecuritySetup {

	private final String rolePrefix;

	private final AuthorizationManagerFactory<RequestAuthorizationContext> factory;

	private final boolean factoryIsBean;

	private final @Nullable FixedHierarchy fixedHierarchy;

	private final @Nullable SecurityExpressionHandler<RequestAuthorizationContext> handler;

	private final Supplier<PermissionEvaluator> permissions;

	SecuritySetup(ListableBeanFactory beans) {
		this.rolePrefix = KnownNames.rolePrefix(beans);
		AuthorizationManagerFactory<RequestAuthorizationContext> bean = find(beans, AuthorizationManagerFactory.class,
				RequestAuthorizationContext.class);
		bean = (bean != null) ? bean : find(beans, AuthorizationManagerFactory.class, Object.class);
		this.factoryIsBean = bean != null;
		if (bean != null) {
			this.factory = bean;
			this.fixedHierarchy = null;
		}
		else {
			RoleHierarchy hierarchy = beans.getBeanProvider(RoleHierarchy.class).getIfAvailable(NullRoleHierarchy::new);
			DefaultAuthorizationManagerFactory<RequestAuthorizationContext> own = new DefaultAuthorizationManagerFactory<>();
			own.setRoleHierarchy(hierarchy);
			own.setRolePrefix(this.rolePrefix);
			this.factory = own;
			this.fixedHierarchy = FixedHierarchy.of(hierarchy);
		}
		this.handler = find(beans, SecurityExpressionHandler.class, RequestAuthorizationContext.class);
		this.permissions = SingletonSupplier
			.of(() -> beans.getBeanProvider(PermissionEvaluator.class).getIfAvailable(DenyAllPermissionEvaluator::new));
	}

	private static <T> @Nullable T find(ListableBeanFactory beans, Class<?> type, Class<?> generic) {
		return beans.<T>getBeanProvider(ResolvableType.forClassWithGenerics(type, generic)).getIfAvailable();
	}

	String rolePrefix() {
		return this.rolePrefix;
	}

	boolean factoryIsBean() {
		return this.factoryIsBean;
	}

	/**
	 * Whether the factory is Spring's own class, whose methods only build objects.
	 */
	boolean factoryIsSprings() {
		return this.factory instanceof DefaultAuthorizationManagerFactory;
	}

	/**
	 * The hierarchy, if it cannot change and no factory bean stands in front of it.
	 */
	@Nullable FixedHierarchy fixedHierarchy() {
		return this.fixedHierarchy;
	}

	@Nullable SecurityExpressionHandler<RequestAuthorizationContext> handler() {
		return this.handler;
	}

	PermissionEvaluator permissions() {
		return this.permissions.get();
	}

	/**
	 * The names as Spring's root would hand them to the factory.
	 */
	String[] normalize(RootFunction function, String[] names) {
		return factoryIsSprings()
				? function.normalize(names, this.factoryIsBean ? KnownNames.DEFAULT_PREFIX : this.rolePrefix) : names;
	}

	AuthorizationManager<RequestAuthorizationContext> manager(RootFunction function, String[] names) {
		return function.manager(this.factory, normalize(function, names));
	}

}
