package io.github.authorizerequest.internal.methodsecurity;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.reading.ExpressionReader;
import io.github.authorizerequest.internal.rule.RolePrefix;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.RolesAllowed;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Reads the annotations of method security as one context's Spring Security does. What it
 * cannot judge is no error: Spring enforces these, and the library only reports them.
 */
public final class MethodRuleReader {

	private final ConfigurableListableBeanFactory beans;

	private final ExpressionReader expressions;

	private final Supplier<Optional<String>> expressionDoubt;

	private final @Nullable String doubt;

	public MethodRuleReader(ConfigurableApplicationContext context, RuleLanguage language) {
		this.beans = context.getBeanFactory();
		this.expressions = new ExpressionReader(context, language, () -> true);
		this.expressionDoubt = SingletonSupplier.of(() -> Optional.ofNullable(this.expressions.methodDoubt()));
		ObjectProvider<ObjectPostProcessor<?>> processors = Objects.requireNonNull(find("postProcessors"));
		Object processor = processors.getIfUnique();
		this.doubt = (processor != null && !processor.getClass().getName().startsWith("org.springframework.security."))
				? "the application post-processes its AuthorizationManager" : null;
	}

	/**
	 * Whether {@code hasPermission} asks a {@code PermissionEvaluator} bean. Before
	 * Spring Security 7.2 it does not.
	 */
	public boolean takesEvaluatorBean() {
		return ReflectionUtils.findMethod(
				ClassUtils.resolveClassName(
						EnableMethodSecurity.class.getPackageName() + ".PrePostMethodSecurityConfiguration",
						EnableMethodSecurity.class.getClassLoader()),
				"setPermissionEvaluator", PermissionEvaluator.class) != null;
	}

	public MethodRule read(Annotation annotation) {
		if (annotation instanceof PreAuthorize expression) {
			String doubt = expression.value().contains("${") ? "method security resolves no placeholder" : this.doubt;
			return new MethodRule(this.expressions.ofMethod(expression.value()),
					this.expressionDoubt.get().orElse(doubt));
		}
		if (annotation instanceof Secured secured && secured.value().length > 0) {
			List<String> names = List.of(secured.value());
			return new MethodRule(anyOf(names), (Set.copyOf(names).size() < names.size())
					? "it repeats a name, so Spring Security fails each call" : this.doubt);
		}
		if (annotation instanceof RolesAllowed roles) {
			GrantedAuthorityDefaults defaults = find("grantedAuthorityDefaults");
			String prefix = (defaults != null) ? defaults.getRolePrefix() : RolePrefix.DEFAULT;
			return new MethodRule(anyOf(Stream.of(roles.value()).map(prefix::concat).toList()), this.doubt);
		}
		return new MethodRule(Formula.of(!(annotation instanceof DenyAll)),
				(annotation instanceof PostAuthorize) ? "it is decided after the handler has run" : this.doubt);
	}

	private Formula anyOf(List<String> names) {
		RoleHierarchy hierarchy = find("roleHierarchy");
		return this.expressions.managers().anyOf(names, (hierarchy != null) ? hierarchy : new NullRoleHierarchy());
	}

	/**
	 * Finds a bean as the setters of method security's configuration get it.
	 */
	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	private <T> @Nullable T find(String name) {
		Field wanted = Objects.requireNonNull(ReflectionUtils.findField(Wanted.class, name));
		return (T) this.beans.resolveDependency(new DependencyDescriptor(wanted, false), null);
	}

	/**
	 * The types and names by which Spring autowires.
	 */
	private record Wanted(GrantedAuthorityDefaults grantedAuthorityDefaults, RoleHierarchy roleHierarchy,
			ObjectProvider<ObjectPostProcessor<AuthorizationManager<MethodInvocation>>> postProcessors) {

	}

}
