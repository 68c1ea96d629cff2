package io.github.authorizerequest;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Guards a controller method, or each method of a controller, with a Spring Security web
 * expression. The rule is checked at start-up, and decided once the handler is known, as
 * early as what it reads allows.
 *
 * <pre class="code">
 * &#64;AuthorizeRequest("hasRole('ADMIN') or &#64;orders.owns(authentication, #id)")
 * &#64;GetMapping("/orders/{id}")
 * Order show(&#64;PathVariable long id) { ... }
 * </pre>
 *
 * A rule on a method replaces the rule on its class. On an annotation of your own,
 * <code>{name}</code> in the rule stands for that annotation's attribute.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ ElementType.METHOD, ElementType.TYPE })
public @interface AuthorizeRequest {

	/**
	 * The rule that a request must pass.
	 * @return a Spring Security web expression
	 */
	String value();

}
