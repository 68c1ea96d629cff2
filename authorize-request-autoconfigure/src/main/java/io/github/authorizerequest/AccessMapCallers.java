package io.github.authorizerequest;

import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;

/**
 * Gives the access map's page and endpoint your own callers as their columns.
 *
 * <pre class="code">
 * &#64;Bean
 * AccessMapCallers callers(Accounts accounts) {
 *     return () -&gt; Map.of("clerk", accounts.loginOf("carol"), "auditor", accounts.loginOf("dan"));
 * }
 * </pre>
 *
 * Each view of the page then calls the beans that rules name, as
 * {@link AuthorizeRequestRules#accessMap(Map)} does.
 *
 * @since 0.3.0
 */
@FunctionalInterface
public interface AccessMapCallers {

	/**
	 * Names the callers. It is asked for each view.
	 * @return each caller by its label, with {@code null} for an anonymous one
	 */
	Map<String, ? extends @Nullable Authentication> callers();

}
