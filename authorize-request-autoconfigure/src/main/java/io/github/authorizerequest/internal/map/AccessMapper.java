package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.forecast.CallerTrial;
import io.github.authorizerequest.internal.forecast.RuleForecast;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.methodsecurity.MethodRule;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import io.github.authorizerequest.internal.routes.ServedRoutes;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Builds the access map from the servlets' mappings, the filter chains, the table of
 * rules and method security.
 */
public final class AccessMapper {

	private static final Comparator<Route> ORDER = Comparator.comparing(Route::path)
		.thenComparing(Route::verb)
		.thenComparing(Route::conditions)
		.thenComparing(Route::handler);

	// Each combination of three verdicts, at the index that has their ordinals as digits.
	private static final Access[] ANSWERS = IntStream.range(0, 27)
		.mapToObj((i) -> new Access(Verdict.values()[i / 9], Verdict.values()[i / 3 % 3], Verdict.values()[i % 3]))
		.toArray(Access[]::new);

	private final Dispatchers dispatchers;

	private final FilterChains chains;

	private final RuleTable table;

	private final RuleAuthorizer authorizer;

	private final Columns columns;

	private final CallerTrial trial;

	private final boolean enforcing;

	public AccessMapper(Dispatchers dispatchers, FilterChains chains, RuleTable table, RuleAuthorizer authorizer,
			Columns columns, CallerTrial trial, boolean enforcing) {
		this.dispatchers = dispatchers;
		this.chains = chains;
		this.table = table;
		this.authorizer = authorizer;
		this.columns = columns;
		this.trial = trial;
		this.enforcing = enforcing;
	}

	public AccessMap map() {
		List<Row> rows = rows();
		Set<String> named = new HashSet<>();
		for (Row row : rows) {
			row.urlRules.addNamed(named);
			Rule rule = row.rule();
			named.addAll((rule != null) ? rule.authorities() : Set.of());
			row.methodSecurity.rules().forEach((each) -> named.addAll(each.authorities()));
		}
		return map(rows, this.columns.callers(named), new RuleForecast(this.authorizer, null));
	}

	public AccessMap map(Map<String, ? extends @Nullable Authentication> callers) {
		Map<String, @Nullable Authentication> columns = Columns.named(callers);
		return map(rows(), columns, new RuleForecast(this.authorizer, this.trial));
	}

	private List<Row> rows() {
		MethodLayers methods = new MethodLayers();
		List<Row> rows = new ArrayList<>();
		for (Dispatcher dispatcher : this.dispatchers.all()) {
			for (ServedRoute route : ServedRoutes.of(dispatcher, this.table)) {
				Target target = route.target();
				Guard guard = target.guard();
				boolean hidden = target.handler() == null || (guard != null && guard.provisional());
				Boolean servedByRule = (this.enforcing && hidden) ? null
						: (Boolean) (this.enforcing && guard != null && guard.rule() != null);
				rows.add(new Row(route, guard, hidden, methods.of(target),
						new RouteUrlRules(this.dispatchers, this.chains, route.verb(), route.path(), servedByRule)));
			}
		}
		return rows;
	}

	private AccessMap map(List<Row> rows, Map<String, @Nullable Authentication> callers, RuleForecast forecast) {
		List<String> labels = List.copyOf(callers.keySet());
		ColumnForecasts cells = new ColumnForecasts(callers.values(), forecast);
		Map<List<ColumnVerdicts>, Map<String, Access>> shared = new HashMap<>();
		Map<String, Access> scratch = new LinkedHashMap<>();
		labels.forEach((label) -> scratch.put(label, ANSWERS[0]));
		List<Route> routes = new ArrayList<>();
		for (Row row : rows) {
			List<ColumnVerdicts> layers = List.of(row.urlRules.urlRules(cells), handlerRule(row, cells),
					methodSecurity(row, cells));
			Map<String, Access> access = shared.get(layers);
			Route route = row.toRoute((access != null) ? access : fill(scratch, layers),
					row.urlRules.needsText(cells, forecast) ? urlRule(row) : null);
			// A route copies any map but another route's.
			shared.put(layers, route.access());
			routes.add(route);
		}
		routes.sort(ORDER);
		return new AccessMap(labels, routes);
	}

	private ColumnVerdicts handlerRule(Row row, ColumnForecasts cells) {
		if (!this.enforcing) {
			return cells.all(Verdict.ALLOWED);
		}
		if (row.hidesHandler()) {
			return cells.all(Verdict.DEPENDS);
		}
		if (row.guard != null && row.guard.closed() != null) {
			return cells.all(Verdict.DENIED);
		}
		Rule rule = row.rule();
		return (rule != null) ? row.urlRules.behindChain((chain) -> cells.of(rule, chain)) : cells.all(Verdict.ALLOWED);
	}

	private static ColumnVerdicts methodSecurity(Row row, ColumnForecasts cells) {
		if (row.hidesHandler()) {
			return cells.all(Verdict.DEPENDS);
		}
		ColumnVerdicts all = null;
		for (MethodRule rule : row.methodSecurity.rules()) {
			ColumnVerdicts one = row.urlRules.behindChain((chain) -> cells.of(rule, chain));
			all = (all != null) ? all.and(one) : one;
		}
		return (all != null) ? all : cells.all(Verdict.ALLOWED);
	}

	private @Nullable String urlRule(Row row) {
		String usual = row.urlRules.text();
		if (!row.urlRules.dependsOnPath()) {
			return usual;
		}
		List<String> parts = new ArrayList<>();
		if (row.route.target().handler() instanceof ResourceHttpRequestHandler resources) {
			parts.addAll(new ResourceRules(
					(path) -> new RouteUrlRules(this.dispatchers, this.chains, row.route.verb(), path, false),
					resources.getLocations())
				.exceptions(row.route.path(), usual));
		}
		if (usual != null) {
			parts.add("most paths: " + usual);
		}
		return parts.isEmpty() ? null : String.join("; ", parts);
	}

	/**
	 * Overwrites one map's cells, which spares making a map only to have it copied.
	 */
	private static Map<String, Access> fill(Map<String, Access> cells, List<ColumnVerdicts> layers) {
		ColumnVerdicts url = layers.get(0);
		ColumnVerdicts handler = layers.get(1);
		ColumnVerdicts method = layers.get(2);
		int column = 0;
		for (Map.Entry<String, Access> cell : cells.entrySet()) {
			cell.setValue(ANSWERS[(url.ordinal(column) * 3 + handler.ordinal(column)) * 3 + method.ordinal(column)]);
			column++;
		}
		return cells;
	}

	private record Row(ServedRoute route, @Nullable Guard guard, boolean hidesHandler,
			MethodLayers.Layer methodSecurity, RouteUrlRules urlRules) {

		@Nullable Rule rule() {
			return (this.guard != null) ? this.guard.rule() : null;
		}

		Route toRoute(Map<String, Access> access, @Nullable String urlRule) {
			List<String> notes = new ArrayList<>(this.methodSecurity.notes());
			if (this.route.isUnreadable()) {
				notes.add("its pattern cannot be read, so it is judged for each path that it might serve");
			}
			if (this.guard != null && this.guard.provisional()) {
				notes.add("only a request can tell the controller's class, and so its rules");
			}
			Rule rule = rule();
			Target target = this.route.target();
			return new Route(this.route.verb(), this.route.path(), this.route.conditions(), target.name(),
					(rule != null) ? rule.text() : null, (this.guard != null) ? this.guard.declaredAt() : null,
					target.exempt(), access, target.kind(), this.methodSecurity.text(), urlRule,
					notes.isEmpty() ? null : String.join("; ", notes));
		}

	}

}
