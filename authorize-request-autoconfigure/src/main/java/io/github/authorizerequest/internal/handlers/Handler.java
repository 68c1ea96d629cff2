package io.github.authorizerequest.internal.handlers;

import java.util.List;

import io.github.authorizerequest.internal.servlet.Routes;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.method.HandlerMethod;

/**
 * A handler method on the class that really serves it, with its routes.
 *
 * @param context the context of the mapping, in which the rule's beans are found
 * @param controller the class behind any proxy
 * @param method the method as Spring MVC registered it
 * @param routes the mapping's keys for it, if they are known
 */
public record Handler(ConfigurableApplicationContext context, Class<?> controller, HandlerMethod method,
		List<Object> routes) {

	String name() {
		return RuleAnnotations.name(this.controller, this.method.getMethod());
	}

	public String describe() {
		return this.routes.isEmpty() ? name() : name() + " (" + Routes.describe(this.routes) + ")";
	}

}
