package io.github.authorizerequest.internal.reading;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.util.ReflectionUtils;

/**
 * Reads the private fields of Spring's classes. A field that has moved is an exception,
 * which the map reports on each route.
 */
@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
public final class SpringFields implements RuntimeHintsRegistrar {

	/** The classes whose fields are read, by package. */
	private static final Map<String, List<String>> OWNERS = Map.of("security.authorization",
			List.of("ObservationAuthorizationManager", "AuthorityAuthorizationManager",
					"AuthoritiesAuthorizationManager", "AllAuthoritiesAuthorizationManager",
					"AuthenticatedAuthorizationManager",
					"AuthenticatedAuthorizationManager$AbstractAuthorizationStrategy",
					"SingleResultAuthorizationManager", "AllRequiredFactorsAuthorizationManager",
					"AllRequiredFactorsAuthorizationManager$AnyOfFactorsAuthorizationManager",
					"ConditionalAuthorizationManager", "method.PreAuthorizeAuthorizationManager",
					"method.PreAuthorizeExpressionAttributeRegistry", "method.AbstractExpressionAttributeRegistry"),
			"security.access",
			List.of("hierarchicalroles.RoleHierarchyImpl", "expression.AbstractSecurityExpressionHandler",
					"expression.method.DefaultMethodSecurityExpressionHandler"),
			"security.web.access",
			List.of("IpAddressAuthorizationManager", "intercept.RequestMatcherDelegatingAuthorizationManager",
					"expression.WebExpressionAuthorizationManager", "expression.DefaultHttpSecurityExpressionHandler"),
			"security.web.util.matcher",
			List.of("AndRequestMatcher", "OrRequestMatcher", "NegatedRequestMatcher", "RegexRequestMatcher",
					"RequestHeaderRequestMatcher", "ParameterRequestMatcher", "MediaTypeRequestMatcher",
					"ELRequestMatcher", "IpAddressMatcher"),
			"security",
			List.of("util.matcher.IpInetAddressMatcher", "web.servlet.util.matcher.PathPatternRequestMatcher",
					"config.annotation.web.configurers.PermitAllSupport$ExactUrlRequestMatcher",
					"config.annotation.web.configurers.oauth2.server.authorization.OAuth2AuthorizationServerConfigurer",
					"config.annotation.method.configuration.PrePostMethodSecurityConfiguration"),
			"boot.security.autoconfigure",
			List.of("web.servlet.StaticResourceRequest$StaticResourceRequestMatcher",
					"web.servlet.PathRequest$H2ConsoleRequestMatcher",
					"actuate.web.servlet.EndpointRequest$AbstractRequestMatcher"),
			"web",
			List.of("util.pattern.PathPattern", "filter.DelegatingFilterProxy", "accept.DefaultApiVersionStrategy",
					"accept.HeaderApiVersionResolver", "accept.QueryApiVersionResolver",
					"accept.MediaTypeParamApiVersionResolver", "accept.PathApiVersionResolver"));

	@Override
	public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
		OWNERS.forEach((parent,
				names) -> names.forEach((name) -> hints.reflection()
					.registerTypeIfPresent(classLoader, "org.springframework." + parent + "." + name,
							MemberCategory.ACCESS_DECLARED_FIELDS, MemberCategory.INVOKE_DECLARED_METHODS)));
	}

	/**
	 * Follows a path of fields, such as {@code delegate.roleHierarchy}.
	 */
	public static <T> T get(Object owner, String path) {
		Object value = owner;
		for (String name : path.split("\\.")) {
			Object next = getOrNull(value, name);
			if (next == null) {
				throw unreadable(value, "has nothing in its field '" + name + "'");
			}
			value = next;
		}
		return (T) value;
	}

	static <T> @Nullable T getOrNull(Object owner, String name) {
		return (T) read(owner, ReflectionUtils.findField(owner.getClass(), name), name);
	}

	/**
	 * Finds what a lambda has captured.
	 */
	static <T> T captured(Object lambda, Class<T> type) {
		Field field = ReflectionUtils.findField(lambda.getClass(), null, type);
		return type.cast(Objects.requireNonNull(read(lambda, field, type.getSimpleName())));
	}

	public static boolean has(Object owner, String name) {
		return ReflectionUtils.findField(owner.getClass(), name) != null;
	}

	private static @Nullable Object read(Object owner, @Nullable Field field, String name) {
		if (field == null) {
			throw unreadable(owner, "has no field '" + name + "'");
		}
		ReflectionUtils.makeAccessible(field);
		return ReflectionUtils.getField(field, owner);
	}

	static IllegalStateException unreadable(Object owner, String problem) {
		return new IllegalStateException(owner.getClass().getName() + " " + problem);
	}

}
