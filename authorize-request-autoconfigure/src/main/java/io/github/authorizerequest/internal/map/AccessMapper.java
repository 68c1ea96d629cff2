package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Judge;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.reading.ExpressionReader;
import io.github.authorizerequest.internal.reading.RouteRequests;
import io.github.authorizerequest.internal.reading.RouteRequests.Place;
import io.github.authorizerequest.internal.reading.ServletFilters;
import io.github.authorizerequest.internal.reading.UrlRules;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import io.github.authorizerequest.internal.routes.ServedRoutes;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.SecurityContexts;
import io.github.authorizerequest.internal.snapshot.RouteNote;
import io.github.authorizerequest.internal.snapshot.RouteNote.Clause;
import jakarta.servlet.DispatcherType;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;

/**
 * Builds the access map from the servlets' mappings, the filter chains, the table of
 * rules and method security.
 *
 * @param root the application's context
 * @param dispatchers its servlets
 * @param chains its filter chains
 * @param table its handlers' rules
 * @param language what those rules mean
 * @param authorizer what decides them
 * @param columns the callers of the plain map
 * @param contexts where a named caller is put while a bean is asked
 * @param guardAnnotations the names of the application's own annotations that guard
 * @param enforcing whether handlers' rules are enforced
 */
public record AccessMapper(WebApplicationContext root, Dispatchers dispatchers, FilterChains chains, RuleTable table,
		RuleLanguage language, RuleAuthorizer authorizer, Columns columns, SecurityContexts contexts,
		List<String> guardAnnotations, boolean enforcing) {

	private static final Comparator<Route> ORDER = Comparator.comparing(Route::path)
		.thenComparing(Route::verb)
		.thenComparing(Route::conditions)
		.thenComparing(Route::handler);

	private static final int LONGEST_REMARK = 1_000;

	/**
	 * Maps the named callers, or without any, a caller for each known authority.
	 */
	public Model model(@Nullable Map<String, ? extends @Nullable Authentication> named) {
		Map<String, @Nullable Authentication> own = (named != null) ? Columns.named(named) : null;
		ServletFilters filters = new ServletFilters(this.root);
		Supplier<UrlRules> urlRules = SingletonSupplier
			.of(() -> new UrlRules(this.chains, this.root, expressions(this.root), filters::secured));
		List<ServedRoutes> servlets = ServedRoutes.of(this.dispatchers, this.table, this.root);
		List<RouteRules> read = read(servlets, urlRules, filters);
		Map<String, String> labels = this.columns.labels(authorities(read));
		Map<String, @Nullable Authentication> callers = (own != null) ? own : Columns.callers(labels);
		Cells cells = new Cells(callers, (own != null) ? this.contexts : null);
		List<String> forAll = filters.forAll();
		List<MappedRoute> routes = new ArrayList<>();
		read.forEach((rules) -> routes.add(toRoute(rules, cells.of(rules), labels, own != null, forAll)));
		routes.sort(Comparator.comparing(MappedRoute::route, ORDER));
		return new Model(List.copyOf(callers.keySet()), own != null, routes, forAll, urlRules);
	}

	private List<RouteRules> read(List<ServedRoutes> servlets, Supplier<UrlRules> urlRules, ServletFilters filters) {
		Map<ApplicationContext, ExpressionReader> readers = new HashMap<>();
		Function<ApplicationContext, ExpressionReader> expressions = (context) -> readers.computeIfAbsent(context,
				this::expressions);
		RouteReader reader = new RouteReader(this.dispatchers, expressions, urlRules, filters,
				new MethodLayers(this.language, this.guardAnnotations), this.enforcing);
		List<RouteRules> read = new ArrayList<>();
		for (ServedRoutes served : servlets) {
			served.routes().forEach((route) -> read.add(reader.read(route, served)));
		}
		return read;
	}

	private ExpressionReader expressions(ApplicationContext context) {
		return new ExpressionReader(context, this.language, this.authorizer::followsRules);
	}

	private static Set<String> authorities(List<RouteRules> routes) {
		Set<Formula> formulas = Collections.newSetFromMap(new IdentityHashMap<>());
		Set<String> named = new HashSet<>();
		for (RouteRules rules : routes) {
			rules.allCases().forEach((each) -> formulas.add(each.needs()));
			formulas.add(rules.handlerRule());
			Rule rule = rules.route().target().rule();
			named.addAll((rule != null) ? rule.authorities() : Set.of());
			named.addAll(rules.methodSecurity().authorities());
		}
		formulas.stream().flatMap(Formula::authorities).forEach((test) -> named.add(test.authority()));
		return named;
	}

	private static MappedRoute toRoute(RouteRules rules, Cells.Row row, Map<String, String> labels, boolean named,
			List<String> forAll) {
		ServedRoute route = rules.route();
		Target target = route.target();
		Guard guard = target.guard();
		List<String> remarks = new ArrayList<>(rules.methodSecurity().notes());
		if (route.isUnreadable()) {
			remarks.add("its pattern cannot be read, so it is judged for each path that it might serve");
		}
		if (guard != null && guard.provisional()) {
			remarks.add("only a request can tell the controller's class, and so its rules");
		}
		Set<String> reasons = row.reasons();
		if (!reasons.isEmpty()) {
			remarks.add("it depends, as " + String.join(", and ", reasons));
		}
		RouteNote note = new RouteNote(remarks.stream().map((remark) -> Words.cut(remark, LONGEST_REMARK)).toList());
		note.add(Clause.FILTER, rules.filters()).add(Clause.FILTER_FOR_ALL, forAll).add(Clause.BY_HEAD, row.byHead());
		String urlRule = rules.urlRule();
		if (urlRule == null && !named) {
			note.add(Clause.HEIR, rules.heirs().map(labels::get).filter(Objects::nonNull).toList());
		}
		if (target.handler() instanceof ServedRoute.OtherServlet) {
			note.add(Clause.SERVLET, List.of(target.name()));
		}
		if (!reasons.isEmpty() || !rules.showsInColumns(named ? Set.of() : labels.keySet())) {
			note.add(Clause.NEEDS, List.of(rules.exact(row.wider())));
		}
		Rule rule = target.rule();
		return new MappedRoute(new Route(route.verb(), route.path(), route.conditions(), target.name(),
				(rule != null) ? rule.text() : null, (guard != null) ? guard.declaredAt() : null, target.exempt(),
				row.cells(), target.kind(), rules.methodSecurity().text(), urlRule, note.text()), rules, labels,
				remarks, row.wider());
	}

	/**
	 * Whether the URL rules of one server are sure to let a caller through to one path.
	 * It reads no route.
	 */
	public boolean letsThrough(WebApplicationContext server, String path, @Nullable Authentication caller) {
		Place place = new Place(this.dispatchers, DispatcherType.REQUEST, false, (verb, other) -> false);
		return new UrlRules(this.chains, server, expressions(this.root), (requests) -> Formula.TRUE)
			.cases(new RouteRequests("GET", path, place))
			.stream()
			.allMatch(
					(each) -> new Judge(each.chain().identify(caller), null).verdict(each.needs()) == Verdict.ALLOWED);
	}

	/**
	 * The map with all that the page shows.
	 *
	 * @param callers the columns
	 * @param named whether those are the application's own callers
	 * @param routes the rows
	 * @param filtersForAll the application's own filters that run for each route
	 * @param urlRules reads the filter chains, or throws if they cannot be read
	 */
	public record Model(List<String> callers, boolean named, List<MappedRoute> routes, List<String> filtersForAll,
			Supplier<UrlRules> urlRules) {
		public AccessMap map() {
			return new AccessMap(this.callers, this.routes.stream().map(MappedRoute::route).toList());
		}

	}

}
