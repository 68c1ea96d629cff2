package io.github.authorizerequest;

import java.nio.file.Path;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * The application's rules, as a bean to inject. It is not meant to be implemented.
 *
 * <pre class="code">
 * http.authorizeHttpRequests((requests) -&gt; requests
 *     .requestMatchers("/admin/**").access(rules.access("hasRole('ADMIN')"))
 *     .requestMatchers(rules.annotatedHandlers()).permitAll()
 *     .anyRequest().authenticated());
 * </pre>
 *
 * @since 0.1.0
 */
public interface AuthorizeRequestRules {

	/**
	 * Makes a URL rule that decides as {@link AuthorizeRequest} does with the same text.
	 * It sees its matcher's variables as strings, and an unknown variable denies.
	 * @param rule the expression, which is checked at start-up, or at once after start-up
	 * @return the manager to pass to {@code access(...)}
	 */
	AuthorizationManager<RequestAuthorizationContext> access(String rule);

	/**
	 * Matches the requests that a handler with a rule will serve, so that URL rules can
	 * leave them to that rule. It does not match when unsure, or when enforcement is off.
	 * @return the matcher to pass to {@code requestMatchers(...)}
	 */
	RequestMatcher annotatedHandlers();

	/**
	 * Tells whether URL rules and the handler's rule would both let a request through. It
	 * calls no handler and publishes no event. A rule that needs the caller's address or
	 * headers gets those of the current request; without one the answer is no.
	 * @param authentication the caller, or {@code null} for an anonymous one
	 * @param method the HTTP method, such as {@code "GET"}
	 * @param path the encoded path after the context path, with or without a query
	 * @return whether the request would be let through
	 */
	boolean canAccess(@Nullable Authentication authentication, String method, String path);

	/**
	 * Lists who can reach each route. It runs no handler and no bean that a rule names.
	 * @return the map as of now
	 */
	AccessMap accessMap();

	/**
	 * Lists what the given callers can reach. It runs no handler, but it does call the
	 * beans that rules and {@code @PreAuthorize} name, and the managers of URL rules,
	 * with each caller in the security context in turn. What needs a request stays
	 * {@link AccessMap.Verdict#DEPENDS}.
	 *
	 * <pre class="code">
	 * rules.accessMap(Map.of("clerk", clerk, "auditor", auditor)).verify(Path.of("staff.txt"));
	 * </pre>
	 * @param callers each column's caller by its label, with {@code null} for an
	 * anonymous one. A {@code LinkedHashMap} or {@code SortedMap} gives the order; any
	 * other map is sorted by label.
	 * @return the map as of now
	 * @since 0.2.0
	 */
	default AccessMap accessMap(Map<String, ? extends @Nullable Authentication> callers) {
		// Keeps an implementation written against 0.1.0, such as a test's, compiling.
		throw new UnsupportedOperationException(getClass().getName() + " does not implement accessMap(callers)");
	}

	/**
	 * Looks for mistakes in URL rules, handlers' rules and method security, and for
	 * routes that nobody has decided on. It runs no handler and no bean that a rule
	 * names.
	 *
	 * <pre class="code">
	 * rules.review().verify(Path.of("src/test/resources/accepted.txt"));
	 * </pre>
	 * @return the findings as of now
	 * @since 0.4.0
	 */
	default AccessReview review() {
		throw new UnsupportedOperationException(getClass().getName() + " does not implement review()");
	}

	/**
	 * Writes the review's findings and the access map as one HTML file that loads nothing
	 * else. It needs no Actuator, and no finding makes it fail. With an
	 * {@link AccessMapCallers} bean, the page shows that bean's callers.
	 *
	 * <pre class="code">
	 * rules.writePage(Path.of("target/access.html"));
	 * </pre>
	 * @param page the file to write, whose missing folders are created
	 * @throws IllegalArgumentException if that file exists and is not an HTML page
	 * @throws java.io.UncheckedIOException if it cannot be written
	 * @since 0.4.0
	 */
	default void writePage(Path page) {
		throw new UnsupportedOperationException(getClass().getName() + " does not implement writePage(page)");
	}

	/**
	 * Writes the page as {@link #writePage(Path)} does, with the team's reason beside
	 * each finding that it has accepted.
	 * @param page the file to write, whose missing folders are created
	 * @param accepted the file that {@link AccessReview#verify} reads. If it is missing,
	 * the page says so.
	 * @throws IllegalArgumentException if the page's file exists and is not an HTML page
	 * @throws java.io.UncheckedIOException if a file cannot be read or written
	 * @since 0.4.0
	 */
	default void writePage(Path page, Path accepted) {
		throw new UnsupportedOperationException(getClass().getName() + " does not implement writePage(page, accepted)");
	}

}
