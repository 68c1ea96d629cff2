package io.github.authorizerequest.internal.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.internal.expression.Judge;
import io.github.authorizerequest.internal.expression.Rule;
import io.github.authorizerequest.internal.mvc.Dispatcher;
import io.github.authorizerequest.internal.mvc.Dispatchers;
import io.github.authorizerequest.internal.mvc.FilterChains;
import io.github.authorizerequest.internal.mvc.Guard;
import io.github.authorizerequest.internal.mvc.Routes;
import io.github.authorizerequest.internal.mvc.RuleTable;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.core.Authentication;
import org.springframework.util.StringUtils;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.condition.AbstractRequestCondition;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/**
 * Builds the access map from the table of rules and the filter chains.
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

	private final boolean enforcing;

	public AccessMapper(Dispatchers dispatchers, FilterChains chains, RuleTable table, Judge judge, Columns columns,
			boolean enforcing) {
		this.dispatchers = dispatchers;
		this.chains = chains;
		this.table = table;
		this.judge = judge;
		this.columns = columns;
		this.enforcing = enforcing;
	}

	public AccessMap map() {
		List<Row> rows = new ArrayList<>();
		for (Dispatcher dispatcher : this.dispatchers.all()) {
			for (HandlerMapping mapping : dispatcher.mappings()) {
				if (mapping instanceof RequestMappingInfoHandlerMapping methods) {
					ApplicationContext context = Objects.requireNonNullElse(methods.getApplicationContext(),
							dispatcher.context());
					methods.getHandlerMethods()
						.forEach(
								(info, handler) -> addRows(dispatcher, info, this.table.guard(handler, context), rows));
				}
			}
		}
		Set<String> named = new HashSet<>();
		for (Row row : rows) {
			row.judge.access(Columns.holding(), named);
			Rule rule = row.guard.rule();
			named.addAll((rule != null) ? rule.authorities() : Set.of());
		}
		Map<String, @Nullable Authentication> callers = this.columns.callers(named);
		return new AccessMap(List.copyOf(callers.keySet()),
				rows.stream().map((row) -> row.toRoute(callers)).sorted(ORDER).toList());
	}

	private void addRows(Dispatcher dispatcher, RequestMappingInfo info, Guard guard, List<Row> rows) {
		Set<String> paths = new HashSet<>();
		dispatcher.prefixes()
			.forEach((prefix) -> info.getPatternValues()
				.forEach((pattern) -> paths.add((prefix + pattern).isEmpty() ? "/" : prefix + pattern)));
		for (String path : paths) {
			for (String verb : Routes.verbs(info)) {
				rows.add(new Row(verb, path, conditions(info), guard, new RouteJudge(this.dispatchers, this.chains,
						this.judge, this.enforcing ? guard : null, verb, path)));
			}
		}
	}

	private static String conditions(RequestMappingInfo info) {
		String version = info.getVersionCondition().getVersion();
		return Stream
			.of(condition("params", info.getParamsCondition().getExpressions()),
					condition("headers", info.getHeadersCondition().getExpressions()),
					condition("consumes", info.getConsumesCondition().getExpressions()),
					condition("produces", info.getProducesCondition().getExpressions()),
					condition("version", (version != null) ? List.of(version) : List.of()),
					condition("custom", (info.getCustomCondition() instanceof AbstractRequestCondition<?> custom)
							? List.of(custom) : List.of()))
			.filter(StringUtils::hasLength)
			.collect(Collectors.joining(" "));
	}

	private static String condition(String name, Collection<?> values) {
		return values.isEmpty() ? ""
				: values.stream().map(String::valueOf).sorted().collect(Collectors.joining(", ", name + "(", ")"));
	}

	private record Row(String verb, String path, String conditions, Guard guard, RouteJudge judge) {

		Route toRoute(Map<String, @Nullable Authentication> callers) {
			Map<String, Access> access = new LinkedHashMap<>();
			callers.forEach((name, caller) -> access.put(name, this.judge.access(caller, new HashSet<>())));
			Rule rule = this.guard.rule();
			return new Route(this.verb, this.path, this.conditions, this.guard.name(),
					(rule != null) ? rule.text() : null, this.guard.declaredAt(), this.guard.exempt(), access);
		}

	}

}
