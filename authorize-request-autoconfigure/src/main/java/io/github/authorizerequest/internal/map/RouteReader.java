package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.reading.ExpressionReader;
import io.github.authorizerequest.internal.reading.RouteRequests;
import io.github.authorizerequest.internal.reading.RouteRequests.Place;
import io.github.authorizerequest.internal.reading.ServletFilters;
import io.github.authorizerequest.internal.reading.UrlRule;
import io.github.authorizerequest.internal.reading.UrlRules;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import io.github.authorizerequest.internal.routes.ServedRoutes;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import io.github.authorizerequest.internal.servlet.Routes;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;

import org.springframework.context.ApplicationContext;

/**
 * Reads the three layers of each route, for one map.
 */
final class RouteReader {

	private static final Formula HIDDEN = new Unknown(Kind.UNREADABLE, "<the handler's rules>",
			"show only in a real request", null);

	private static final Formula LOGIN_FILTER = new Unknown(Kind.OPAQUE_MATCHER,
			"<a login by a filter of the application's>", "may happen", null);

	private final Dispatchers dispatchers;

	private final Function<ApplicationContext, ExpressionReader> expressions;

	private final Supplier<UrlRules> urlRules;

	private final ServletFilters filters;

	private final Map<List<Filter>, Chain> ofOwnFilters = new HashMap<>();

	private final MethodLayers methods;

	private final boolean enforcing;

	RouteReader(Dispatchers dispatchers, Function<ApplicationContext, ExpressionReader> expressions,
			Supplier<UrlRules> urlRules, ServletFilters filters, MethodLayers methods, boolean enforcing) {
		this.dispatchers = dispatchers;
		this.expressions = expressions;
		this.urlRules = urlRules;
		this.filters = filters;
		this.methods = methods;
		this.enforcing = enforcing;
	}

	RouteRules read(ServedRoute route, ServedRoutes all) {
		Target target = route.target();
		Guard guard = target.guard();
		boolean hidden = target.handler() == null
				|| (target.handler() instanceof ServedRoute.OtherServlet servlet && servlet.isDispatcher())
				|| (guard != null && guard.provisional());
		Boolean servedByRule = (this.enforcing && hidden) ? null
				: (Boolean) (this.enforcing && guard != null && guard.rule() != null);
		Place place = new Place(this.dispatchers, DispatcherType.REQUEST, servedByRule,
				(verb, path) -> all.servesFirst(verb, path, route) || this.urlRules.get().showsLoginPageAt(verb, path));
		RouteRequests any = new RouteRequests(route.verb(), route.path(), place);
		try {
			MethodLayers.Layer read = this.methods.of(target);
			MethodLayers.Layer methods = hidden ? read.withFormula(HIDDEN) : read;
			Formula rule = (hidden && this.enforcing) ? HIDDEN : handlerRule(route);
			boolean asks = Stream.of(rule, methods.formula()).anyMatch(RouteReader::asksForCaller);
			Function<RouteRequests, List<Case>> meet = (requests) -> cases(requests, asks);
			Map<String, List<Case>> cases = new LinkedHashMap<>();
			for (String verb : route.verb().equals("*") ? Routes.ANY_VERB : List.of(route.verb())) {
				cases.put(verb, meet.apply(new RouteRequests(verb, route.path(), place)));
			}
			Set<String> filters = new TreeSet<>(this.filters.forSome(any));
			cases.values()
				.stream()
				.flatMap(List::stream)
				.filter((each) -> !this.ofOwnFilters.containsValue(each.chain()))
				.forEach((each) -> filters.addAll(this.urlRules.get().ownFilters(each.chain())));
			return new RouteRules(route, cases, further(route, all, place, cases.keySet(), meet), all.servesHead(route),
					rule, methods, List.copyOf(filters));
		}
		catch (RuntimeException ex) {
			Formula unknown = new Unknown(Kind.UNREADABLE, "<unreadable rules>", "stand before it", null);
			Case only = new Case(Formula.TRUE, unknown, Chain.NONE, any, UrlRule.UNREADABLE);
			return new RouteRules(route, Map.of(route.verb(), List.of(only)), Map.of(), false, unknown,
					new MethodLayers.Layer(unknown, Set.of(), null, List.of(RouteNote.unreadable(ex))), List.of());
		}
	}

	private Map<Detour, List<Case>> further(ServedRoute route, ServedRoutes all, Place place, Set<String> verbs,
			Function<RouteRequests, List<Case>> meet) {
		Map<Detour, List<Case>> further = new EnumMap<>(Detour.class);
		Function<Function<String, RouteRequests>, List<Case>> eachVerb = (
				requests) -> verbs.stream().map(requests).map(meet).flatMap(List::stream).toList();
		String path = route.path();
		if (route.verb().equals("GET")) {
			further.put(Detour.HEAD, meet.apply(new RouteRequests("HEAD", path, place)));
		}
		String forward = route.forward();
		if (forward != null) {
			further
				.put(Detour.FORWARD,
						cases(new RouteRequests("GET", forward,
								new Place(this.dispatchers, DispatcherType.FORWARD, null, (verb, other) -> false)),
								false));
		}
		if (all.ignoresCase(route)) {
			further.put(Detour.ANY_CASE,
					eachVerb.apply((verb) -> new RouteRequests(verb, path, all.servletPath(route).length(), place)));
		}
		if (!path.endsWith("/") && !path.endsWith("**") && !path.contains("{*")
				&& this.filters.trimsSlash(this.dispatchers, path)) {
			further.put(Detour.TRAILING_SLASH, eachVerb.apply((verb) -> new RouteRequests(verb, path + "/", place)));
		}
		return further;
	}

	private static boolean asksForCaller(Formula formula) {
		return formula instanceof Formula.Holds || formula instanceof Formula.Login
				|| formula.parts().stream().anyMatch(RouteReader::asksForCaller);
	}

	/**
	 * Where no chain can log a caller in, a filter of the application's still can.
	 */
	private List<Case> cases(RouteRequests requests, boolean asksForCaller) {
		List<Case> cases = new ArrayList<>();
		for (Case each : this.urlRules.get().cases(requests)) {
			List<Filter> own = (asksForCaller && each.chain().filters().isEmpty()) ? this.filters.own(requests)
					: List.of();
			if (!own.isEmpty()) {
				cases.add(new Case(Simplifier.and(List.of(each.when(), LOGIN_FILTER)), each.needs(),
						this.ofOwnFilters.computeIfAbsent(own, Chain::new), requests, each.origin()));
			}
			cases.add(each);
		}
		return cases;
	}

	private Formula handlerRule(ServedRoute route) {
		if (route.forward() != null) {
			return new Unknown(Kind.FORWARD, "<the rules of " + route.forward() + ">", "apply to the view's forward",
					null);
		}
		Guard guard = route.target().guard();
		if (guard == null || !this.enforcing) {
			return Formula.TRUE;
		}
		Rule rule = guard.rule();
		return (guard.closed() != null || rule == null) ? Formula.of(guard.closed() == null)
				: this.expressions.apply(route.target().context()).ofRule(rule);
	}

}
