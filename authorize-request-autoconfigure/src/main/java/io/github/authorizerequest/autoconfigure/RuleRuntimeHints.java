package io.github.authorizerequest.autoconfigure;

import java.security.Principal;
import java.util.List;
import java.util.stream.Stream;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.security.access.expression.SecurityExpressionRoot;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.web.access.expression.WebSecurityExpressionRoot;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * What each application's rules may reach by reflection, and the page's files.
 */
final class RuleRuntimeHints implements RuntimeHintsRegistrar {

	@Override
	public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
		Stream
			.of(WebSecurityExpressionRoot.class, SecurityExpressionRoot.class, Authentication.class, Principal.class,
					AbstractAuthenticationToken.class, GrantedAuthority.class, UserDetails.class, User.class,
					HttpServletRequest.class, ServletRequest.class, String.class)
			.forEach((type) -> hints.reflection()
				.registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS, MemberCategory.ACCESS_PUBLIC_FIELDS));
		hints.reflection()
			.registerType(DispatcherServlet.class, (servlet) -> servlet.withMethod("getHandlerAdapter",
					TypeReference.listOf(Object.class), ExecutableMode.INVOKE));
		hints.reflection()
			.registerType(RequestMappingHandlerAdapter.class, (adapter) -> adapter.withMethod("createDataBinderFactory",
					TypeReference.listOf(List.class), ExecutableMode.INVOKE));
		hints.proxies().registerJdkProxy(HttpServletRequest.class);
		hints.resources().registerPattern("io/github/authorizerequest/internal/endpoint/access-page.*");
	}

}
