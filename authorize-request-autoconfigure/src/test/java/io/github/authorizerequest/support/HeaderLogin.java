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
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * A stateless login: the X-Caller header lists authorities, and a bare name is a role. A
 * leading "~" is a remembered caller, and "name=" gives the name.
 */
public final class HeaderLogin extends OncePerRequestFilter {

	public static Authentication caller(String text) {
		if (text == null) {
			return null;
		}
		String name = text.contains("=") ? text.substring(0, text.indexOf('=')) : "alice";
		List<GrantedAuthority> authorities = AuthorityUtils
			.createAuthorityList(Arrays.stream(text.replaceFirst("^.*[=~]", "").split(","))
				.filter((each) -> !each.equals("-"))
				.map((each) -> each.matches("[A-Z]+") ? "ROLE_" + each : each)
				.toList());
		UserDetails user = new User(name, "secret-password", authorities);
		return text.startsWith("~") ? new RememberMeAuthenticationToken("key", user, authorities)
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
