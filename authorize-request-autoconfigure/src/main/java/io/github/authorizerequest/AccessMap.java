package io.github.authorizerequest;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Who can reach which route, under URL rules, handlers' rules and method security on
 * handlers together. One line in a test holds it to a committed file:
 *
 * <pre class="code">
 * rules.accessMap().verify(Path.of("src/test/resources/access.txt"));
 * </pre>
 *
 * @param callers the columns: {@link #ANONYMOUS}, {@link #AUTHENTICATED}, then each known
 * role without its prefix and each other known authority; or the callers that were named
 * @param routes the rows, ordered by path, verb and conditions
 * @since 0.1.0
 */
public record AccessMap(List<String> callers, List<Route> routes) {

	/** The caller who has not logged in. */
	public static final String ANONYMOUS = "anonymous";

	/** The caller who has logged in and holds no authority. */
	public static final String AUTHENTICATED = "authenticated";

	public AccessMap {
		callers = List.copyOf(callers);
		routes = List.copyOf(routes);
	}

	/**
	 * Compares this map with a snapshot file. With the system property
	 * {@code access.snapshot.write=true} it writes the file instead.
	 * @param snapshot the file
	 * @throws AssertionError if the file is missing, unreadable or differs in meaning, or
	 * if Spring Security's rules could not be read
	 */
	public void verify(Path snapshot) {
		SnapshotFile.verify(this, snapshot);
	}

	/**
	 * One verb and path of one handler.
	 *
	 * @param verb the HTTP method, or {@code *} for any
	 * @param path the pattern after the context path, with the servlet's prefix
	 * @param conditions the other mapping conditions, or an empty string
	 * @param handler the controller and method, as {@code OrderController#show}, or what
	 * else serves the route
	 * @param rule the rule with placeholders resolved, or {@code null} if there is none
	 * @param declaredAt the class or method that carries the rule
	 * @param exempt whether the handler is a framework's, or otherwise excused from
	 * needing a rule
	 * @param access the answer for each caller, in the order of the columns
	 * @param kind what serves the route
	 * @param methodSecurity the method security that Spring enforces on the handler, as
	 * {@code @PreAuthorize("hasRole('ADMIN')")}, or {@code null} if there is none
	 * @param urlRule the text of the URL rules that may decide, or {@code null} if the
	 * path alone leads to a plain list of who may pass
	 * @param note what else a reader should know, such as why a cell depends or an
	 * annotation is not enforced
	 * @since 0.1.0
	 */
	public record Route(String verb, String path, String conditions, String handler, @Nullable String rule,
			@Nullable String declaredAt, boolean exempt, Map<String, Access> access, Kind kind,
			@Nullable String methodSecurity, @Nullable String urlRule, @Nullable String note) {

		public Route {
			access = Collections.unmodifiableMap(new LinkedHashMap<>(access));
		}

		/**
		 * A controller's route without method security.
		 */
		public Route(String verb, String path, String conditions, String handler, @Nullable String rule,
				@Nullable String declaredAt, boolean exempt, Map<String, Access> access) {
			this(verb, path, conditions, handler, rule, declaredAt, exempt, access, Kind.CONTROLLER, null, null, null);
		}

	}

	/**
	 * What serves a route.
	 *
	 * @since 0.2.0
	 */
	public enum Kind {

		/** A handler method of a controller or of an Actuator endpoint. */
		CONTROLLER,

		/** A handler method that Spring Data REST maps. */
		DATA_REST,

		/** A route of a {@code RouterFunction}. */
		FUNCTION,

		/** A view controller or a redirect. */
		VIEW,

		/** A handler of static resources. */
		RESOURCES,

		/** Any other handler or servlet, or a mapping whose routes cannot be read. */
		OTHER

	}

	/**
	 * The answer for one caller on one route.
	 *
	 * @param urlRules what the filter chain's URL rules say
	 * @param handlerRule what the handler's rule, or its lack of one, says
	 * @param methodSecurity what method security on the handler, or its lack, says
	 * @since 0.1.0
	 */
	public record Access(Verdict urlRules, Verdict handlerRule, Verdict methodSecurity) {

		/**
		 * The answer on a route without method security.
		 */
		public Access(Verdict urlRules, Verdict handlerRule) {
			this(urlRules, handlerRule, Verdict.ALLOWED);
		}

		/**
		 * Combines the layers, all of which a request must pass.
		 * @return the answer that the caller gets
		 */
		public Verdict verdict() {
			return narrower(this.urlRules, narrower(this.handlerRule, this.methodSecurity));
		}

		private static Verdict narrower(Verdict one, Verdict other) {
			return (one.compareTo(other) < 0) ? one : other;
		}

	}

	/**
	 * An answer, from the narrowest to the widest.
	 *
	 * @since 0.1.0
	 */
	public enum Verdict {

		/** No request of this caller gets through. */
		DENIED,

		/** It takes a real request to tell. */
		DEPENDS,

		/** Each request of this caller gets through. */
		ALLOWED;

		@Override
		public String toString() {
			return name().toLowerCase(Locale.ROOT);
		}

	}

}
