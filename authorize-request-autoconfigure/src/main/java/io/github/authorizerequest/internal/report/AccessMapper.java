package io.github.authorizerequest.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.expression.Forecast;
import io.github.authorizerequest.internal.expression.Judge;
import io.github.authorizerequest.internal.expression.MethodRule;
import io.github.authorizerequest.internal.expression.Rule;
import io.github.authorizerequest.internal.expression.Trial;
import io.github.authorizerequest.internal.mvc.Dispatcher;
import io.github.authorizerequest.internal.mvc.Dispatchers;
import io.github.authorizerequest.internal.mvc.FilterChains;
import io.github.authorizerequest.internal.mvc.Guard;
import io.github.authorizerequest.internal.mvc.RuleTable;
import io.github.authorizerequest.internal.report.ServedRoute.Target;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.util.CollectionUtils;
import org.springframework.web.method.HandlerMethod;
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

	private final Dispatchers dispatchers;

	private final FilterChains chains;

	private final RuleTable table;

	private final Judge judge;

	private final Columns columns;

	private final Trial trial;

	private final boolean enforcing;

	public AccessMapper(Dispatchers dispatchers, FilterChains chains, RuleTable table, Judge judge, Columns columns,
			Trial trial, boolean enforcing) {
		this.dispatchers = dispatchers;
		this.chains = chains;
		this.table = table;
		this.judge = judge;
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
		return map(rows, this.columns.callers(named), new Forecast(this.judge, null));
	}

	public AccessMap map(Map<String, ? extends @Nullable Authentication> callers) {
		Map<String, @Nullable Authentication> columns = Columns.named(callers);
		return map(rows(), columns, new Forecast(this.judge, this.trial));
	}

	private List<Row> rows() {
		MethodLayers methods = new MethodLayers();
		List<Row> rows = new ArrayList<>();
		for (Dispatcher dispatcher : this.dispatchers.all()) {
			for (ServedRoute route : ServedRoutes.of(dispatcher, this.table)) {
				Target target = route.target();
				Guard guard = (target.handler() instanceof HandlerMethod method)
						? this.table.guard(method, target.context()) : null;
				rows.add(new Row(route, guard, methods.of(target), new RouteJudge(this.dispatchers, this.chains,
						route.verb(), route.path(), this.enforcing && guard != null && guard.rule() != null)));
			}
		}
		return rows;
	}

	private AccessMap map(List<Row> rows, Map<String, @Nullable Authentication> callers, Forecast forecast) {
		List<String> labels = List.copyOf(callers.keySet());
		CellJudge cells = new CellJudge(callers.values(), forecast);
		Map<List<Verdicts>, Map<String, Access>> shared = new HashMap<>();
		List<Route> routes = new ArrayList<>();
		for (Row row : rows) {
			List<Verdicts> layers = List.of(row.urlRules.urlRules(cells), handlerRule(row, cells),
					methodSecurity(row, cells));
			Map<String, Access> access = shared.get(layers);
			Route route = row.toRoute((access != null) ? access : cells(labels, layers),
					row.urlRules.needsText(cells, this.judge) ? urlRule(row) : null);
			// A route copies any map but another route's.
			shared.put(layers, route.access());
			routes.add(route);
		}
		routes.sort(ORDER);
		return new AccessMap(labels, routes);
	}

	private Verdicts handlerRule(Row row, CellJudge cells) {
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

	private static Verdicts methodSecurity(Row row, CellJudge cells) {
		if (row.hidesHandler()) {
			return cells.all(Verdict.DEPENDS);
		}
		Verdicts all = null;
		for (MethodRule rule : row.methodSecurity.rules()) {
			Verdicts one = row.urlRules.behindChain((chain) -> cells.of(rule, chain));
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
					(path) -> new RouteJudge(this.dispatchers, this.chains, row.route.verb(), path, false),
					resources.getLocations())
				.exceptions(row.route.path(), usual));
		}
		if (usual != null) {
			parts.add("most paths: " + usual);
		}
		return parts.isEmpty() ? null : String.join("; ", parts);
	}

	private static Map<String, Access> cells(List<String> labels, List<Verdicts> layers) {
		Map<String, Access> cells = CollectionUtils.newLinkedHashMap(labels.size());
		Access last = null;
		for (int i = 0; i < labels.size(); i++) {
			Verdict url = layers.get(0).get(i);
			Verdict handler = layers.get(1).get(i);
			Verdict method = layers.get(2).get(i);
			if (last == null || last.urlRules() != url || last.handlerRule() != handler
					|| last.methodSecurity() != method) {
				last = new Access(url, handler, method);
			}
			cells.put(labels.get(i), last);
		}
		return cells;
	}

	private record Row(ServedRoute route, @Nullable Guard guard, MethodLayers.Layer methodSecurity,
			RouteJudge urlRules) {

		@Nullable Rule rule() {
			return (this.guard != null) ? this.guard.rule() : null;
		}

		/**
		 * Whether only a request can tell which class serves the route.
		 */
		boolean hidesHandler() {
			return this.route.target().handler() == null;
		}

		Route toRoute(Map<String, Access> access, @Nullable String urlRule) {
			List<String> notes = new ArrayList<>(this.methodSecurity.notes());
			if (this.route.isUnreadable()) {
				notes.add("its pattern cannot be read, so it is judged for each path that it might serve");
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
