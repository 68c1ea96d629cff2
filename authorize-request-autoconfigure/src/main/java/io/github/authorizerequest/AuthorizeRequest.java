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
 * A rule on a method replaces the rule on its class, unless that one holds
 * {@link #always}. On an annotation of your own, <code>{name}</code> in the rule stands
 * for that annotation's attribute.
 *
 * @since 0.1.0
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

	/**
	 * Whether this rule of a class or interface must pass for every handler of each
	 * subtype, besides whichever rule applies to the handler. Neither a method's rule nor
	 * a subclass's replaces it. On a method, {@code true} stops start-up.
	 *
	 * <pre class="code">
	 * &#64;AuthorizeRequest(value = "#tenant == principal.tenant", always = true)
	 * &#64;RequestMapping("/{tenant}/invoices")
	 * class InvoiceController { ... }
	 * </pre>
	 * @return whether the rule is added to other rules, and never replaced by them
	 * @since 0.3.0
	 */
	boolean always() default false;

}
