package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.RuleAnnotations;
import io.github.authorizerequest.internal.handlers.RuleFinder;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.methodsecurity.MethodAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;

/**
 * Finds methods under a rule that callers reach without a request mapping: those of
 * GraphQL, messaging, and other kinds of handler. Only method security can guard them.
 */
final class NonHttpMethods {

	// Queries, mutations, subscriptions and brokers' listeners are composed of these.
	private static final Set<String> MAPPINGS = Set.of(
			"org.springframework.graphql.data.method.annotation.SchemaMapping",
			"org.springframework.graphql.data.method.annotation.BatchMapping",
			"org.springframework.graphql.data.federation.EntityMapping",
			"org.springframework.messaging.handler.annotation.MessageMapping",
			"org.springframework.messaging.simp.annotation.SubscribeMapping",
			"org.springframework.messaging.rsocket.annotation.ConnectMapping",
			"org.springframework.messaging.rsocket.service.RSocketExchange",
			"org.springframework.boot.actuate.endpoint.annotation.ReadOperation",
			"org.springframework.boot.actuate.endpoint.annotation.WriteOperation",
			"org.springframework.boot.actuate.endpoint.annotation.DeleteOperation", "jakarta.websocket.OnOpen",
			"jakarta.websocket.OnMessage");

	private static final Set<String> OF_THE_SERVER = Set.of("@OnOpen", "@OnMessage");

	/** Kinds of handler, each with the method through which it is called. */
	private static final Map<String, String> HANDLERS = Map.of("org.springframework.web.HttpRequestHandler",
			"handleRequest", "org.springframework.web.servlet.mvc.Controller", "handleRequest",
			"org.springframework.web.servlet.function.HandlerFunction", "handle",
			"org.springframework.web.socket.WebSocketHandler", "handleMessage", "jakarta.servlet.Servlet", "service");

	private static final Set<String> OPEN = Set.of("permitAll", "permitAll()");

	private NonHttpMethods() {
	}

	/**
	 * Checks a bean, given as itself or by its name.
	 */
	static void check(ApplicationContext context, Object beanOrName, Class<?> bean, List<Problem> problems) {
		entries(bean).entrySet()
			.stream()
			.sorted(Map.Entry.comparingByKey(Comparator.comparing(Method::toString)))
			.forEach((mapped) -> {
				Method method = mapped.getKey();
				String place = RuleAnnotations.name(bean, method) + " (" + mapped.getValue() + ")";
				new RuleFinder(bean, method).find(RuleSite.withAnyVariable(place), new ArrayList<>())
					.stream()
					.filter((rule) -> !OPEN.contains(rule.text().strip()))
					.findFirst()
					.ifPresent((rule) -> {
						String remedy = OF_THE_SERVER.contains(mapped.getValue())
								? "the server makes its own instance of an endpoint, so move it out from under the rule and guard its URL"
								: remedy(MethodSecurity.of(context, beanOrName), method);
						if (remedy != null) {
							problems.add(new Problem(place, rule.text(), "the rule on " + rule.place()
									+ " is enforced on HTTP handlers with a request mapping alone, so this call would pass it by; "
									+ remedy));
						}
					});
			});
	}

	private static Map<Method, String> entries(Class<?> bean) {
		Map<Method, String> entries = new HashMap<>(MethodIntrospector.selectMethods(bean, NonHttpMethods::mapping));
		for (Class<?> type : RuleAnnotations.hierarchy(bean)) {
			String name = HANDLERS.get(type.getName());
			if (name != null) {
				Stream.of(type.getMethods())
					.filter((method) -> method.getName().equals(name))
					.forEach((method) -> entries.put(BridgeMethodResolver.getMostSpecificMethod(method, bean),
							type.getSimpleName()));
			}
		}
		return entries;
	}

	private static @Nullable String mapping(Method method) {
		return MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY)
			.stream()
			.filter((annotation) -> MAPPINGS.contains(annotation.getType().getName()))
			.map(MergedAnnotation::getRoot)
			.map((annotation) -> "@" + annotation.getType().getSimpleName())
			.findFirst()
			.orElse(null);
	}

	/**
	 * Says what is missing, unless method security decides before the method runs.
	 */
	private static @Nullable String remedy(MethodSecurity security, Method method) {
		List<Check> checks = security.on(method);
		if (security.hasCustomAdvisor(method) || checks.stream()
			.anyMatch((check) -> check.state() != State.IGNORED && check.group() != MethodAnnotation.POST_AUTHORIZE)) {
			return null;
		}
		return checks.stream()
			.map((check) -> check.text() + " does not guard it, as "
					+ ((check.state() == State.IGNORED) ? check.reason() : "the method runs first") + "; ")
			.collect(Collectors.joining())
				+ "guard it with method security (@PreAuthorize), or move it out from under the rule";
	}

}
