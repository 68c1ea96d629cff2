package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.AnnotationNames;
import io.github.authorizerequest.internal.handlers.RuleAnnotations;
import io.github.authorizerequest.internal.handlers.RuleFinder;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.methodsecurity.MethodAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.jmx.export.MBeanExporter;
import org.springframework.util.ClassUtils;

/**
 * Finds methods under a rule that callers reach without a request mapping: through
 * GraphQL, messaging, an AI tool, SOAP, RPC, JMX or another kind of handler. Only method
 * security can guard them. Libraries are known by name, so one that is not listed here
 * goes unseen.
 */
final class NonHttpMethods {

	/**
	 * Annotations that open a method, by package. Those composed of them count too:
	 * {@code @QueryMapping}, {@code @DgsQuery}, {@code @KafkaListener}, JAX-RS's
	 * {@code @GET}.
	 */
	private static final Set<String> ON_METHOD = names("""
			org.springframework.graphql.data.method.annotation SchemaMapping BatchMapping
			org.springframework.graphql.data.federation EntityMapping
			com.netflix.graphql.dgs DgsData DgsData$List DgsEntityFetcher
			io.leangen.graphql.annotations GraphQLQuery GraphQLMutation GraphQLSubscription
			org.springframework.ai.tool.annotation Tool
			org.springframework.ai.mcp.annotation McpTool McpResource McpPrompt McpComplete McpSampling McpElicitation
			org.springaicommunity.mcp.annotation McpTool McpResource McpPrompt McpComplete McpSampling McpElicitation
			dev.langchain4j.agent.tool Tool
			org.springframework.messaging.handler.annotation MessageMapping
			org.springframework.messaging.simp.annotation SubscribeMapping
			org.springframework.messaging.rsocket.annotation ConnectMapping
			org.springframework.messaging.rsocket.service RSocketExchange
			org.springframework.jms.annotation JmsListeners
			org.springframework.kafka.annotation KafkaListeners
			org.springframework.amqp.rabbit.annotation RabbitListeners
			org.springframework.integration.annotation ServiceActivator
			io.awspring.cloud.sqs.annotation SqsListener SqsHandler
			org.apache.camel Consume
			jakarta.websocket OnOpen OnMessage
			jakarta.ws.rs HttpMethod Path
			org.springframework.ws.server.endpoint.annotation PayloadRoot PayloadRoots
			org.springframework.ws.soap.server.endpoint.annotation SoapAction SoapActions
			org.springframework.ws.soap.addressing.server.annotation Action
			com.vaadin.flow.component ClientCallable
			org.springframework.jmx.export.annotation ManagedOperation ManagedAttribute ManagedMetric
			org.springframework.boot.actuate.endpoint.annotation ReadOperation WriteOperation DeleteOperation
			""");

	/** Annotations that open the public methods of a class. */
	private static final Set<String> ON_CLASS = names("""
			jakarta.jws WebService
			jakarta.xml.ws WebServiceProvider
			com.vaadin.hilla BrowserCallable Endpoint EndpointExposed
			org.apache.dubbo.config.annotation DubboService
			com.googlecode.jsonrpc4j JsonRpcService
			""");

	private static final String OBSERVER = "io.grpc.stub.StreamObserver";

	private static final boolean HAS_GRPC = ClassUtils.isPresent(OBSERVER, null);

	private static final Set<String> OF_THE_SERVER = Set.of("@OnOpen", "@OnMessage");

	/** Kinds of handler, each with the method through which it is called. */
	private static final Map<String, String> HANDLERS = Map.of("org.springframework.web.HttpRequestHandler",
			"handleRequest", "org.springframework.web.servlet.mvc.Controller", "handleRequest",
			"org.springframework.web.servlet.function.HandlerFunction", "handle",
			"org.springframework.web.socket.WebSocketHandler", "handleMessage", "jakarta.servlet.Servlet", "service");

	private static final Set<String> OPEN = Set.of("permitAll", "permitAll()");

	private NonHttpMethods() {
	}

	private static Set<String> names(String table) {
		return table.lines()
			.map((line) -> line.split(" "))
			.flatMap((words) -> Stream.of(words).skip(1).map((name) -> words[0] + "." + name))
			.collect(Collectors.toUnmodifiableSet());
	}

	/**
	 * Refuses each such method of a bean, which is given as itself or by its name.
	 */
	static void check(ApplicationContext context, Object beanOrName, Class<?> bean, List<Problem> problems) {
		of(context, bean).forEach((method, opener) -> {
			String place = RuleAnnotations.name(bean, method) + " (" + opener + ")";
			new RuleFinder(bean, method).find(RuleSite.withAnyVariable(place), new ArrayList<>())
				.stream()
				.filter((rule) -> keepsSomeoneOut(rule.text()))
				.findFirst()
				.ifPresent((rule) -> {
					String remedy = OF_THE_SERVER.contains(opener)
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

	static boolean keepsSomeoneOut(String rule) {
		return !OPEN.contains(rule.strip());
	}

	/**
	 * Returns the methods of a class that callers reach without a request mapping, each
	 * with the annotation or type that opens it.
	 */
	static Map<Method, String> of(ApplicationContext context, Class<?> bean) {
		Map<Method, String> opened = new TreeMap<>(Comparator.comparing(Method::toString));
		boolean annotated = !Collections.disjoint(ON_CLASS, AnnotationNames.in(bean))
				|| !Collections.disjoint(ON_METHOD, AnnotationNames.in(bean));
		for (Class<?> type : RuleAnnotations.hierarchy(bean)) {
			String opener = HANDLERS.containsKey(type.getName()) ? type.getSimpleName()
					: (annotated ? opener(MergedAnnotations.from(type), ON_CLASS) : null);
			if (opener != null) {
				publicMethods(type)
					.forEach((method) -> opened.put(BridgeMethodResolver.getMostSpecificMethod(method, bean), opener));
			}
		}
		if (annotated || HAS_GRPC) {
			opened.putAll(MethodIntrospector.selectMethods(bean,
					(MethodIntrospector.MetadataLookup<String>) NonHttpMethods::opener));
		}
		// Boot exports nothing to JMX unless it is told to.
		opened.values()
			.removeIf((opener) -> opener.startsWith("@Managed") && BeanFactoryUtils
				.beanNamesForTypeIncludingAncestors(context, MBeanExporter.class, true, false).length == 0);
		return opened;
	}

	private static Stream<Method> publicMethods(Class<?> opening) {
		String only = HANDLERS.get(opening.getName());
		return Stream.of(opening.getMethods())
			.filter((method) -> method.getDeclaringClass() != Object.class && !Modifier.isStatic(method.getModifiers()))
			.filter((method) -> only == null || method.getName().equals(only));
	}

	private static @Nullable String opener(Method method) {
		// A gRPC call takes an observer. The default methods of a generated service only
		// fail.
		boolean grpc = !method.isDefault() && Modifier.isPublic(method.getModifiers())
				&& Stream.of(method.getParameterTypes()).anyMatch((type) -> type.getName().equals(OBSERVER));
		return grpc ? "gRPC" : opener(MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY), ON_METHOD);
	}

	private static @Nullable String opener(MergedAnnotations annotations, Set<String> names) {
		return annotations.stream()
			.filter((annotation) -> names.contains(annotation.getType().getName()))
			.map((annotation) -> "@" + annotation.getRoot().getType().getSimpleName())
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
