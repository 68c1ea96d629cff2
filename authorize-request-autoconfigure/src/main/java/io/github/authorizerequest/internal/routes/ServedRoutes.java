package io.github.authorizerequest.internal.routes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.reading.ServletFilters;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import io.github.authorizerequest.internal.servlet.ClassNames;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.Routes;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMethodMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.servlet.resource.DefaultServletHttpRequestHandler;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;
import org.springframework.web.servlet.support.WebContentGenerator;
import org.springframework.web.servlet.view.RedirectView;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * Lists all that the mappings of one servlet serve.
 */
public final class ServedRoutes {

	private static final String DATA_REST = "org.springframework.data.rest.";

	private static final String REPOSITORY = "/{repository}";

	private final List<ServedRoute> routes = new ArrayList<>();

	// The order in which the servlet tries routes. Those of one mapping share a rank, but
	// for functional ones.
	private final Map<ServedRoute, Integer> ranks = new IdentityHashMap<>();

	private final MultiValueMap<String, ServedRoute> literal = new LinkedMultiValueMap<>();

	private final MultiValueMap<String, ServedRoute> forHead = new LinkedMultiValueMap<>();

	private final Map<ServedRoute, RequestMappingInfo> infos = new IdentityHashMap<>();

	private final Set<Integer> ranksInAnyCase = new HashSet<>();

	private int rank;

	private final ApplicationContext context;

	private final List<String> prefixes;

	private final RuleTable table;

	private ServedRoutes(ApplicationContext context, List<String> prefixes, RuleTable table) {
		this.context = context;
		this.prefixes = prefixes;
		this.table = table;
	}

	/**
	 * Lists the routes of each dispatcher, and last those of all other servlets.
	 */
	public static List<ServedRoutes> of(Dispatchers dispatchers, RuleTable table, ApplicationContext root) {
		List<ServedRoutes> all = new ArrayList<>();
		dispatchers.startEarly();
		dispatchers.ready().forEach((dispatcher) -> all.add(of(dispatcher, table)));
		ServedRoutes others = new ServedRoutes(root, List.of(""), table);
		dispatchers.others().forEach((pattern, type) -> {
			String path = pattern.equals("/") ? "/**" : ServletFilters.pathPattern(pattern);
			Object handler = new ServedRoute.OtherServlet(type);
			others.add(new ServedRoute("*", path, "",
					new Target(Kind.OTHER, "servlet " + ClassNames.of(type), false, handler, root)), null);
		});
		all.add(others);
		return all;
	}

	public List<ServedRoute> routes() {
		return this.routes;
	}

	/**
	 * The context of the servlet.
	 */
	public ApplicationContext context() {
		return this.context;
	}

	/**
	 * The start of a route's path that selects the servlet, or an empty string.
	 */
	public String servletPath(ServedRoute route) {
		return this.prefixes.stream()
			.filter((prefix) -> (route.path() + "/").startsWith(prefix + "/"))
			.max(Comparator.comparingInt(String::length))
			.orElse("");
	}

	/**
	 * Whether a route for exactly this verb and path takes each such request before the
	 * given route can.
	 */
	public boolean servesFirst(String verb, String path, ServedRoute route) {
		return this.literal.getOrDefault(path, List.of())
			.stream()
			.filter((other) -> List.of("*", verb, verb.replace("HEAD", "GET")).contains(other.verb()))
			.anyMatch((other) -> comesFirst(other, route));
	}

	private boolean comesFirst(ServedRoute other, ServedRoute route) {
		RequestMappingInfo one = this.infos.get(other);
		RequestMappingInfo two = this.infos.get(route);
		return this.ranks.getOrDefault(other, 0) <= this.ranks.getOrDefault(route, 0)
				&& (other.conditions().isEmpty() || (one != null && two != null && Routes.asksNoMore(one, two)));
	}

	/**
	 * Whether a HEAD request can run the handler of a route for GET. A functional route
	 * takes only the verbs that it names.
	 */
	public boolean servesHead(ServedRoute route) {
		return route.target().kind() != Kind.FUNCTION && this.forHead.getOrDefault(route.path(), List.of())
			.stream()
			.noneMatch((other) -> comesFirst(other, route));
	}

	/**
	 * Whether the route's mapping matches its path in any letter case.
	 */
	public boolean ignoresCase(ServedRoute route) {
		return this.ranksInAnyCase.contains(this.ranks.get(route));
	}

	@SuppressWarnings("removal")
	private static boolean ignoresCase(AbstractHandlerMapping mapping) {
		PathPatternParser parser = mapping.getPatternParser();
		return (parser != null) ? !parser.isCaseSensitive() : mapping.getPathMatcher().match("/a", "/A");
	}

	private static ServedRoutes of(Dispatcher dispatcher, RuleTable table) {
		ServedRoutes found = new ServedRoutes(dispatcher.context(), dispatcher.prefixes(), table);
		Set<Object> nested = Collections.newSetFromMap(new IdentityHashMap<>());
		List<HandlerMapping> beans = List.copyOf(
				BeanFactoryUtils.beansOfTypeIncludingAncestors(dispatcher.context(), HandlerMapping.class, true, false)
					.values());
		for (HandlerMapping mapping : dispatcher.mappings()) {
			if (mapping instanceof Iterable<?> composite) {
				composite.forEach(nested::add);
			}
			if (mapping instanceof AbstractHandlerMapping || !(mapping instanceof Iterable)) {
				found.add(mapping, nested.contains(mapping) && !beans.contains(mapping));
			}
		}
		return found;
	}

	private void add(HandlerMapping mapping, boolean nested) {
		this.rank++;
		AbstractHandlerMapping known = (mapping instanceof AbstractHandlerMapping each) ? each : null;
		ApplicationContext context = Objects.requireNonNullElse((known != null) ? known.getApplicationContext() : null,
				this.context);
		boolean anyCase = known != null && ignoresCase(known);
		int first = this.rank;
		if (mapping instanceof AbstractHandlerMethodMapping<?> methods) {
			addMethods(methods, nested, context);
		}
		else if (mapping instanceof RouterFunctionMapping functions) {
			Optional.ofNullable(functions.getRouterFunction())
				.ifPresent((router) -> FunctionalRoutes.of(router, context).forEach((route) -> {
					this.rank++;
					add(route, null);
				}));
		}
		else if (mapping instanceof AbstractUrlHandlerMapping urls) {
			urls.getHandlerMap().forEach((path, handler) -> addHandler(mapping, path, handler, context));
			// The handler for "/*" is kept apart, and gets whatever no other pattern
			// matches.
			if (urls instanceof SimpleUrlHandlerMapping simple && urls.getDefaultHandler() == null
					&& !urls.getHandlerMap().containsKey("/*")) {
				addHandler(mapping, "/**", simple.getUrlMap().get("/*"), context);
			}
			// That one only refuses the welcome page's other media types.
			if (!mapping.getClass().getSimpleName().equals("WelcomePageNotAcceptableHandlerMapping")) {
				addHandler(mapping, "/", urls.getRootHandler(), context);
			}
		}
		else {
			add(new ServedRoute("*", "/**", ServedRoute.UNREADABLE,
					new Target(Kind.OTHER, ClassNames.of(mapping), Target.isFrameworks(mapping), null, context)), null);
		}
		addHandler(mapping, "/**", (known != null) ? known.getDefaultHandler() : null, context);
		if (anyCase) {
			IntStream.rangeClosed(first, this.rank).forEach(this.ranksInAnyCase::add);
		}
	}

	private void addMethods(AbstractHandlerMethodMapping<?> mapping, boolean nested, ApplicationContext context) {
		Kind kind = (mapping instanceof RequestMappingInfoHandlerMapping) ? Kind.CONTROLLER : Kind.OTHER;
		if (nested) {
			kind = mapping.getClass().getName().startsWith(DATA_REST) ? Kind.DATA_REST : Kind.OTHER;
		}
		List<String> repositories = (kind == Kind.DATA_REST) ? repositories(context) : List.of();
		for (Map.Entry<?, HandlerMethod> entry : mapping.getHandlerMethods().entrySet()) {
			Guard guard = this.table.guardCreatingLazyBean(entry.getValue(), context);
			Target target = new Target(kind, guard.name(), guard.exempt(), entry.getValue(), context, guard);
			if (!(entry.getKey() instanceof RequestMappingInfo info)) {
				add(new ServedRoute("*", "/**", ServedRoute.UNREADABLE, target), null);
				continue;
			}
			String conditions = Routes.conditions(info);
			List<Requirement> requirements = Requirement.of(info);
			for (String pattern : info.getPatternValues()) {
				// URL rules name repositories, so one row for them all would only say
				// "depends".
				boolean generic = kind == Kind.DATA_REST && pattern.contains(REPOSITORY)
						&& entry.getValue().getBeanType().getName().startsWith(DATA_REST);
				for (String repository : generic ? repositories : List.of(REPOSITORY)) {
					for (String verb : Routes.verbs(info)) {
						add(new ServedRoute(verb, pattern.replace(REPOSITORY, repository), conditions, target,
								requirements), info);
					}
				}
			}
		}
	}

	/**
	 * The paths of the exported repositories. Spring Data REST is no dependency, so its
	 * public interfaces are called by name.
	 */
	private static List<String> repositories(ApplicationContext context) {
		Class<?> type = ClassUtils.resolveClassName(DATA_REST + "core.mapping.ResourceMappings",
				context.getClassLoader());
		Class<?> metadata = ClassUtils.resolveClassName(DATA_REST + "core.mapping.ResourceMapping",
				context.getClassLoader());
		if (!(context.getBeanProvider(type).getIfUnique() instanceof Iterable<?> resources)) {
			return List.of(REPOSITORY);
		}
		Set<String> paths = new TreeSet<>();
		for (Object resource : resources) {
			if (resource.getClass().getSimpleName().equals("RepositoryAwareResourceMetadata") && Boolean.TRUE
				.equals(ReflectionUtils.invokeMethod(ClassUtils.getMethod(metadata, "isExported"), resource))) {
				paths.add(String
					.valueOf(ReflectionUtils.invokeMethod(ClassUtils.getMethod(metadata, "getPath"), resource)));
			}
		}
		return paths.isEmpty() ? List.of(REPOSITORY) : List.copyOf(paths);
	}

	private void addHandler(HandlerMapping mapping, String pattern, @Nullable Object handlerOrName,
			ApplicationContext context) {
		if (handlerOrName == null) {
			return;
		}
		Object handler = handlerOrName;
		String path = pattern.startsWith("/") ? pattern : "/" + pattern;
		boolean exempt = Target.isFrameworks(mapping) || Target.isFrameworks(handler);
		Target target = new Target(Kind.OTHER, (handler instanceof String name) ? name : ClassNames.of(handler),
				exempt || handler instanceof DefaultServletHttpRequestHandler, handler, context);
		if (handler instanceof HandlerMethod method) {
			Guard guard = this.table.guardCreatingLazyBean(method, context);
			target = new Target(Kind.OTHER, guard.name(), guard.exempt(), handler, context, guard);
		}
		else if (handler instanceof ResourceHttpRequestHandler) {
			target = new Target(Kind.RESOURCES, "resources", exempt || isBoots(path, context), handler, context);
		}
		else if (handler instanceof ParameterizableViewController view) {
			String name = (view.getView() instanceof RedirectView redirect) ? "redirect:" + redirect.getUrl()
					: view.getViewName();
			target = new Target(Kind.VIEW, (name != null) ? "view " + name : "view", exempt, handler, context);
		}
		String[] supported = (handler instanceof WebContentGenerator generator) ? generator.getSupportedMethods()
				: null;
		List<String> verbs = (supported != null) ? List.of(supported) : List.of("*");
		for (String verb : verbs) {
			if (!verb.equals("HEAD") || !verbs.contains("GET")) {
				add(new ServedRoute(verb, path, "", target), null);
			}
		}
	}

	private static boolean isBoots(String resources, ApplicationContext context) {
		Environment properties = context.getEnvironment();
		return resources
			.equals(properties.getProperty("spring.mvc.static-path-pattern", "/**").replaceFirst("^/\\*$", "/**"))
				|| resources.equals(properties.getProperty("spring.mvc.webjars-path-pattern", "/webjars/**"))
				|| resources.contains("swagger-ui");
	}

	private void add(ServedRoute route, @Nullable RequestMappingInfo info) {
		for (String prefix : this.prefixes) {
			String path = prefix + route.path();
			// An empty pattern comes with a twin that is a slash.
			ServedRoute served = new ServedRoute(route.verb(), path.isEmpty() ? "/" : path, route.conditions(),
					route.target(), route.requirements());
			if (!served.path().equals("/") || !this.routes.contains(served)) {
				this.routes.add(served);
				this.ranks.put(served, this.rank);
				if (info != null) {
					this.infos.put(served, info);
				}
				if (served.verb().equals("HEAD")) {
					this.forHead.add(served.path(), served);
				}
				if (Routes.example(path).equals(path)) {
					this.literal.add(served.path(), served);
				}
			}
		}
	}

}
