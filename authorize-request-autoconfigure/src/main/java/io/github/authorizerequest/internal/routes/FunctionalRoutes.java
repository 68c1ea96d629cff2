package io.github.authorizerequest.internal.routes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.routes.PredicateReader.Match;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import io.github.authorizerequest.internal.servlet.ClassNames;

import org.springframework.context.ApplicationContext;
import org.springframework.core.io.Resource;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;

/**
 * Lists the routes of a {@link RouterFunction}.
 */
final class FunctionalRoutes implements RouterFunctions.Visitor {

	private final List<ServedRoute> routes = new ArrayList<>();

	private final Deque<List<Match>> nests = new ArrayDeque<>(List.of(List.of(Match.ANY)));

	private final ApplicationContext context;

	private FunctionalRoutes(ApplicationContext context) {
		this.context = context;
	}

	static List<ServedRoute> of(RouterFunction<?> router, ApplicationContext context) {
		FunctionalRoutes visitor = new FunctionalRoutes(context);
		router.accept(visitor);
		return visitor.routes;
	}

	@Override
	public void startNested(RequestPredicate predicate) {
		this.nests.push(within(PredicateReader.read(predicate, true)));
	}

	@Override
	public void endNested(RequestPredicate predicate) {
		this.nests.pop();
	}

	@Override
	public void route(RequestPredicate predicate, HandlerFunction<?> handler) {
		add(PredicateReader.read(predicate, false), Kind.FUNCTION, handler);
	}

	@Override
	public void resources(Function<ServerRequest, Optional<Resource>> lookup) {
		// Spring's function shows its pattern only in its text.
		boolean readable = lookup.getClass().getSimpleName().equals("PathResourceLookupFunction");
		add(List.of(new Match(Set.of("GET"), readable ? lookup.toString().split(" -> ", 2)[0] : null,
				readable ? List.of() : List.of(Match.CUSTOM))), Kind.RESOURCES, lookup);
	}

	@Override
	public void attributes(Map<String, Object> attributes) {
	}

	@Override
	public void unknown(RouterFunction<?> router) {
		add(List.of(Match.when(Match.CUSTOM)), Kind.FUNCTION, router);
	}

	private void add(List<Match> own, Kind kind, Object handler) {
		Target target = new Target(kind, ClassNames.of(handler), Target.isFrameworks(handler), handler, this.context);
		Set<ServedRoute> found = new LinkedHashSet<>();
		for (Match last : own) {
			for (Match match : within(List.of(last))) {
				// A nest's pattern is only the start of a path.
				String path = (last.path() != null) ? String.valueOf(match.path()) : Match.join(match.path(), "/**");
				boolean unreadable = last.path() == null
						&& match.conditions().stream().anyMatch((each) -> each.contains(Match.CUSTOM));
				String conditions = ((unreadable ? ServedRoute.UNREADABLE + " " : "")
						+ String.join(" ", new TreeSet<>(match.conditions())))
					.strip();
				(match.verbs() != null ? match.verbs() : Set.of("*")).forEach(
						(verb) -> found.add(new ServedRoute(verb, path, conditions, target, match.requirements())));
			}
		}
		this.routes.addAll(found);
	}

	private List<Match> within(List<Match> inner) {
		return Match.both(this.nests.element(), inner, true);
	}

}
