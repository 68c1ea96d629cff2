package io.github.authorizerequest.internal.routes;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.rule.Rule;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.util.StringUtils;
import org.springframework.web.servlet.mvc.ParameterizableViewController;

/**
 * One verb and path that a servlet serves, before anything is judged.
 *
 * @param verb the HTTP method, or {@code *} for any
 * @param path the pattern after the context path
 * @param conditions the other conditions, or an empty string
 * @param target what serves it
 * @param requirements those conditions that a request meets by carrying something
 */
public record ServedRoute(String verb, String path, String conditions, Target target, List<Requirement> requirements) {

	/**
	 * Among the conditions of a route that is listed under a wider pattern than its own.
	 */
	static final String UNREADABLE = "unreadable";

	public ServedRoute(String verb, String path, String conditions, Target target) {
		this(verb, path, conditions, target, List.of());
	}

	/**
	 * The path to which a view controller forwards, if it does.
	 */
	public @Nullable String forward() {
		String view = (this.target.handler instanceof ParameterizableViewController controller)
				? controller.getViewName() : null;
		if (view == null || !view.startsWith("forward:")) {
			return null;
		}
		String to = view.substring("forward:".length()).split("\\?", 2)[0];
		return to.startsWith("/") ? to : StringUtils.applyRelativePath(this.path, to);
	}

	/**
	 * Whether it only describes another route, as Spring Data REST's for HEAD and OPTIONS
	 * do.
	 */
	public boolean isSatellite() {
		return this.target.kind == Kind.DATA_REST && (this.verb.equals("HEAD") || this.verb.equals("OPTIONS"));
	}

	/**
	 * Its verb, path and conditions. Users' files hold this text.
	 */
	public String name() {
		return (this.verb + " " + this.path + " " + this.conditions).strip();
	}

	/**
	 * Whether a servlet that the server brings serves it, as for static files or JSPs.
	 */
	public boolean isServers() {
		return this.target.handler instanceof OtherServlet servlet
				&& Stream.of("org.apache.catalina.", "org.apache.jasper.", "org.eclipse.jetty.")
					.anyMatch(servlet.type::startsWith);
	}

	public boolean isDatabaseConsole() {
		return this.target.handler instanceof OtherServlet servlet && (servlet.type.startsWith("org.h2.server.web.")
				|| (servlet.type.startsWith("com.alibaba.druid.") && servlet.type.endsWith("StatViewServlet")));
	}

	public boolean isUnreadable() {
		return this.conditions.startsWith(UNREADABLE);
	}

	/**
	 * The handler of a route whose servlet is none of our dispatchers.
	 *
	 * @param type the name of the servlet's class
	 */
	public record OtherServlet(String type) {

		/**
		 * A dispatcher that is listed so may have rules that we cannot see.
		 */
		public boolean isDispatcher() {
			return this.type.endsWith("DispatcherServlet");
		}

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

		public @Nullable Rule rule() {
			return (this.guard != null) ? this.guard.rule() : null;
		}

		static boolean isFrameworks(Object handler) {
			return Stream.of("org.springframework.boot.", "org.springframework.graphql.", "org.springdoc.")
				.anyMatch(handler.getClass().getName()::startsWith);
		}

	}

}
