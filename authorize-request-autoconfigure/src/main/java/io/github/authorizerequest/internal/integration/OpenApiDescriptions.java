package io.github.authorizerequest.internal.integration;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.servlet.Routes;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;

import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/**
 * Adds to each operation's description who can reach it, in the words of the access map.
 */
public final class OpenApiDescriptions
		implements GlobalOpenApiCustomizer, Ordered, ApplicationListener<ContextRefreshedEvent> {

	private static final Pattern BACKTICKS = Pattern.compile("`+");

	private final ConfigurableApplicationContext context;

	private final Supplier<AccessMapper> mapper;

	private final boolean includeRules;

	private final List<Listed> waiting = new ArrayList<>();

	public OpenApiDescriptions(ConfigurableApplicationContext context, Supplier<AccessMapper> mapper,
			boolean includeRules) {
		this.context = context;
		this.mapper = mapper;
		this.includeRules = includeRules;
	}

	/**
	 * Comes first, since the application's customizers may rename paths.
	 */
	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	@Override
	public synchronized void customise(OpenAPI api) {
		if (!this.includeRules || api.getPaths() == null) {
			return;
		}
		api.getPaths()
			.forEach((path, item) -> item.readOperationsMap()
				.forEach((verb, operation) -> this.waiting.add(new Listed(verb.name(), path, operation))));
		// With springdoc.pre-loading-enabled, this is called while beans are still being
		// made, which is too early for a map. Springdoc keeps these operations, so they
		// can be described later.
		if (this.context.isRunning()) {
			describeWaiting();
		}
	}

	@Override
	public synchronized void onApplicationEvent(ContextRefreshedEvent event) {
		if (event.getApplicationContext() == this.context && !this.waiting.isEmpty()) {
			describeWaiting();
		}
	}

	private void describeWaiting() {
		List<Listed> operations = List.copyOf(this.waiting);
		this.waiting.clear();
		MultiValueMap<String, MappedRoute> byPath = routesByPath();
		for (Listed listed : operations) {
			List<MappedRoute> routes = serving(listed.verb(), byPath.getOrDefault(plain(listed.path()), List.of()));
			String before = Objects.toString(listed.operation().getDescription(), "");
			String added = describe(routes);
			// A functional route gives each group and locale the same operation.
			if (!before.contains(added)) {
				listed.operation().setDescription(before.isBlank() ? added : before + "\n\n" + added);
			}
		}
	}

	/**
	 * Lists the routes of this context's servlet under their paths in OpenAPI, which
	 * leave out the servlet's prefix.
	 */
	private MultiValueMap<String, MappedRoute> routesByPath() {
		AccessMapper mapper = this.mapper.get();
		List<MappedRoute> routes = mapper.model(null).routes();
		MultiValueMap<String, MappedRoute> byPath = new LinkedMultiValueMap<>();
		mapper.dispatchers()
			.ready()
			.stream()
			.filter((dispatcher) -> dispatcher.context() == this.context)
			.flatMap((dispatcher) -> dispatcher.prefixes().stream())
			.distinct()
			.forEach((prefix) -> routes.stream()
				.filter((mapped) -> mapped.route().path().startsWith(prefix)
						&& mapped.rules().route().target().context() == this.context)
				.forEach((mapped) -> byPath.add(plain(mapped.route().path().substring(prefix.length())), mapped)));
		return byPath;
	}

	// OpenAPI has "{id}" where a pattern has "{id:[0-9]{4}}" or "{*id}".
	private static String plain(String pattern) {
		return pattern.isEmpty() ? "/" : Routes.withPlainVariables(pattern);
	}

	private static List<MappedRoute> serving(String verb, List<MappedRoute> routes) {
		// A handler for any verb gets only what those for this verb leave.
		boolean taken = routes.stream()
			.map(MappedRoute::route)
			.anyMatch((route) -> route.verb().equals(verb) && route.conditions().isEmpty());
		return routes.stream()
			.filter((mapped) -> mapped.route().verb().equals(verb) || (mapped.route().verb().equals("*")
					&& !(taken && mapped.route().conditions().isEmpty() && hasOnePattern(routes))))
			.toList();
	}

	private static boolean hasOnePattern(List<MappedRoute> routes) {
		return routes.stream().map((mapped) -> mapped.route().path()).distinct().count() == 1;
	}

	/**
	 * OpenAPI has one operation for all the handlers of a verb and path, and their rules
	 * may differ.
	 */
	private static String describe(List<MappedRoute> routes) {
		List<String> answers = routes.stream().map((mapped) -> code(mapped.words() + mapped.proviso())).toList();
		if (answers.isEmpty()) {
			return "";
		}
		StringBuilder text = new StringBuilder("**Who can reach it:**");
		if (Set.copyOf(answers).size() == 1) {
			return text + " " + answers.get(0);
		}
		text.append("\n");
		for (int i = 0; i < answers.size(); i++) {
			Route route = routes.get(i).route();
			text.append("\n- " + code((route.path() + " " + route.conditions()).strip()) + ": " + answers.get(i));
		}
		return text.toString();
	}

	/**
	 * Descriptions are Markdown, where only a code span keeps any text as it is.
	 */
	private static String code(String text) {
		int longest = BACKTICKS.matcher(text)
			.results()
			.map(MatchResult::group)
			.mapToInt(String::length)
			.max()
			.orElse(0);
		String fence = "`".repeat(longest + 1);
		String padding = (longest > 0) ? " " : "";
		return fence + padding + text.replaceAll("\\s+", " ") + padding + fence;
	}

	private record Listed(String verb, String path, Operation operation) {

	}

}
