package io.github.authorizerequest.internal.routes;

import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.handlers.Guard;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * One verb and path that a servlet serves, before anything is judged.
 *
 * @param verb the HTTP method, or {@code *} for any
 * @param path the pattern after the context path
 * @param conditions the other conditions, or an empty string
 * @param target what serves it
 */
public record ServedRoute(String verb, String path, String conditions, Target target) {

	/**
	 * Among the conditions of a route that is listed under a wider pattern than its own.
	 */
	static final String UNREADABLE = "unreadable";

	public boolean isUnreadable() {
		return this.conditions.startsWith(UNREADABLE);
	}

	/**
	 * What serves a route.
	 *
	 * @param kind its kind
	 * @param name its name, which is the same in each run
	 * @param exempt whether it is a framework's
	 * @param handler the handler, or {@code null} if the mapping does not show it
	 * @param context the context of its mapping
	 * @param guard the guard, if the handler is a method
	 */
	public record Target(Kind kind, String name, boolean exempt, @Nullable Object handler, ApplicationContext context,
			@Nullable Guard guard) {

		Target(Kind kind, String name, boolean exempt, @Nullable Object handler, ApplicationContext context) {
			this(kind, name, exempt, handler, context, null);
		}

		/**
		 * A class's name, or for a lambda that of the class that holds it.
		 */
		static String nameOf(Object handler) {
			String name = ClassUtils.getUserClass(handler).getName().replaceFirst("\\$(\\$|\\d|Proxy).*", "");
			return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
		}

		static boolean isFrameworks(Object handler) {
			return Stream.of("org.springframework.boot.", "org.springframework.graphql.", "org.springdoc.")
				.anyMatch(handler.getClass().getName()::startsWith);
		}

	}

}
