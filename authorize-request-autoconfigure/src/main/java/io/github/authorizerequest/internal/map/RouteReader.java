package io.github.authorizerequest.internal.map;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.reading.ExpressionReader;
import io.github.authorizerequest.internal.reading.RouteRequests;
import io.github.authorizerequest.internal.reading.RouteRequests.Place;
import io.github.authorizerequest.internal.reading.UrlRules;
import io.github.authorizerequest.internal.reading.UrlRules.Case;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import io.github.authorizerequest.internal.routes.ServedRoutes;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import io.github.authorizerequest.internal.snapshot.NoteClauses;
import jakarta.servlet.DispatcherType;

import org.springframework.context.ApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Reads the three layers of each route, for one map.
 */
final class RouteReader {

	// Spring MVC answers OPTIONS itself unless a handler names that verb.
	private static final List<String> ANY_VERB = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

	private static final Formula HIDDEN = new Formula.Unknown("<the handler's rules>", "show only in a real request",
			null);

	private final Dispatchers dispatchers;

	private final Function<ApplicationContext, ExpressionReader> expressions;

	private final Supplier<UrlRules> urlRules;

	private final MethodLayers methods;

	private final boolean enforcing;

	RouteReader(Dispatchers dispatchers, Function<ApplicationContext, ExpressionReader> expressions,
			Supplier<UrlRules> urlRules, MethodLayers methods, boolean enforcing) {
		this.dispatchers = dispatchers;
		this.expressions = expressions;
		this.urlRules = SingletonSupplier.of(urlRules);
		this.methods = methods;
		this.enforcing = enforcing;
	}

	RouteRules read(ServedRoute route, ServedRoutes all) {
		Target target = route.target();
		Guard guard = target.guard();
		boolean hidden = target.handler() == null || (guard != null && guard.provisional());
		Boolean servedByRule = (this.enforcing && hidden) ? null
				: (Boolean) (this.enforcing && guard != null && guard.rule() != null);
		Place place = new Place(this.dispatchers, DispatcherType.REQUEST, servedByRule,
				(verb, path) -> all.servesFirst(verb, path, route) || this.urlRules.get().showsLoginPageAt(verb, path));
		try {
			Map<String, List<Case>> cases = new LinkedHashMap<>();
			for (String verb : route.verb().equals("*") ? ANY_VERB : List.of(route.verb())) {
				cases.put(verb, cases(verb, route.path(), place));
			}
			Map<String, List<Case>> further = new TreeMap<>();
			if (route.verb().equals("GET")) {
				further.put("HEAD", cases("HEAD", route.path(), place));
			}
			String forward = route.forward();
			if (forward != null) {
				further.put("forwarded", cases("GET", forward,
						new Place(this.dispatchers, DispatcherType.FORWARD, null, (verb, path) -> false)));
			}
			MethodLayers.Layer methods = this.methods.of(target);
			return new RouteRules(route, cases, further, (hidden && this.enforcing) ? HIDDEN : handlerRule(route),
					hidden ? new MethodLayers.Layer(HIDDEN, methods.authorities(), methods.text(), methods.notes())
							: methods);
		}
		catch (RuntimeException ex) {
			Formula unknown = new Formula.Unknown("<unreadable rules>", "stand before it", null);
			Case only = new Case(Formula.TRUE, unknown, Chain.NONE,
					new RouteRequests(route.verb(), route.path(), place));
			return new RouteRules(route, Map.of(route.verb(), List.of(only)), Map.of(), unknown,
					new MethodLayers.Layer(unknown, Set.of(), null, List.of(NoteClauses.UNREADABLE + ex)));
		}
	}

	private List<Case> cases(String verb, String path, Place place) {
		return this.urlRules.get().cases(new RouteRequests(verb, path, place));
	}

	private Formula handlerRule(ServedRoute route) {
		if (route.forward() != null) {
			return new Formula.Unknown("<the rules of " + route.forward() + ">", "apply to the view's forward", null);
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
