package io.github.authorizerequest.support;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.util.Assert;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * A stateless login from the X-Caller header. "ADMIN,read" is alice with the role ADMIN
 * and the authority read, and "-" is alice with none. "owen as USER" gives another name,
 * and "remembered USER" is a caller who has come back with a remember-me cookie. Capitals
 * in quotes, as in "'A'", are an authority and no role.
 */
public final class HeaderLogin extends OncePerRequestFilter {

	public static Authentication caller(String text) {
		if (text == null) {
			return null;
		}
		Assert.doesNotContain(text, "=", "Name a caller as in \"owen as USER\"");
		String[] parts = text.replaceFirst("^remembered ", "").split(" as ", 2);
		String name = (parts.length > 1) ? parts[0] : "alice";
		List<GrantedAuthority> authorities = AuthorityUtils
			.createAuthorityList(Arrays.stream(parts[parts.length - 1].split(","))
				.filter((each) -> !each.equals("-"))
				.map((each) -> each.matches("[A-Z]+") ? "ROLE_" + each : each.replace("'", ""))
				.toList());
		UserDetails user = new User(name, "secret-password", authorities);
		return text.startsWith("remembered ") ? new RememberMeAuthenticationToken("key", user, authorities)
				: UsernamePasswordAuthenticationToken.authenticated(user, "secret-password", authorities);
	}

	public static HttpSecurity addTo(HttpSecurity http) {
		return http.csrf((csrf) -> csrf.disable())
			.httpBasic(Customizer.withDefaults())
			.sessionManagement((sessions) -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
			.addFilterBefore(new HeaderLogin(), AnonymousAuthenticationFilter.class);
	}

	@Override
	protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws ServletException, IOException {
		if (request.getHeader("X-Caller") != null) {
			SecurityContextHolder.setContext(new SecurityContextImpl(caller(request.getHeader("X-Caller"))));
		}
		chain.doFilter(request, response);
	}

}
