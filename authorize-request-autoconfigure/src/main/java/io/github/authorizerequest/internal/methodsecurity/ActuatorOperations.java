package io.github.authorizerequest.internal.methodsecurity;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.boot.actuate.endpoint.annotation.AbstractDiscoveredOperation;
import org.springframework.boot.actuate.endpoint.annotation.DiscoveredEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.EndpointExtension;
import org.springframework.boot.actuate.endpoint.web.ExposableWebEndpoint;
import org.springframework.boot.actuate.endpoint.web.WebOperation;
import org.springframework.boot.actuate.endpoint.web.WebOperationRequestPredicate;
import org.springframework.boot.webmvc.actuate.endpoint.web.AbstractWebMvcEndpointHandlerMapping;
import org.springframework.context.ApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

/**
 * Finds the endpoint's method behind a handler of Actuator's. All operations share one
 * handler method, so method security is never on the handler itself.
 */
public final class ActuatorOperations {

	private ActuatorOperations() {
	}

	/**
	 * Lists the operations that a context's mappings serve. It needs Actuator's classes.
	 */
	public static Map<HandlerMethod, Call> in(ApplicationContext context) {
		Map<HandlerMethod, Call> calls = new HashMap<>();
		for (AbstractWebMvcEndpointHandlerMapping mapping : context
			.getBeansOfType(AbstractWebMvcEndpointHandlerMapping.class)
			.values()) {
			Map<WebOperation, ExposableWebEndpoint> endpoints = new IdentityHashMap<>();
			mapping.getEndpoints()
				.forEach((endpoint) -> endpoint.getOperations().forEach((each) -> endpoints.put(each, endpoint)));
			mapping.getHandlerMethods()
				.forEach((info, handler) -> endpoints.keySet()
					.stream()
					.filter((operation) -> serves(info, operation.getRequestPredicate()))
					.max(Comparator.comparingInt((operation) -> operation.getRequestPredicate().getPath().length()))
					.flatMap((operation) -> call(context, endpoints.get(operation), operation))
					.ifPresent((call) -> calls.put(handler, call)));
		}
		return calls;
	}

	// The mapping keeps its base path to itself, so the longest path that fits is taken.
	private static boolean serves(RequestMappingInfo info, WebOperationRequestPredicate predicate) {
		String path = "/" + predicate.getPath().replaceFirst("\\{\\*[^}]*}$", "**").replaceFirst("^/", "");
		return info.getMethodsCondition().getMethods().contains(RequestMethod.valueOf(predicate.getHttpMethod().name()))
				&& info.getPatternValues().stream().anyMatch((pattern) -> path.equals("/") || pattern.endsWith(path))
				&& info.getProducesCondition().getProducibleMediaTypes().equals(types(predicate.getProduces()))
				&& info.getConsumesCondition().getConsumableMediaTypes().equals(types(predicate.getConsumes()));
	}

	private static Set<MediaType> types(Collection<String> names) {
		return names.stream().map(MediaType::parseMediaType).collect(Collectors.toSet());
	}

	private static Optional<Call> call(ApplicationContext context, @Nullable ExposableWebEndpoint endpoint,
			WebOperation operation) {
		if (!(operation instanceof AbstractDiscoveredOperation discovered
				&& endpoint instanceof DiscoveredEndpoint<?> owner)) {
			return Optional.empty();
		}
		Method method = discovered.getOperationMethod().getMethod();
		// An extension of the endpoint may have replaced the operation with one of its
		// own.
		boolean extended = !method.getDeclaringClass().isInstance(owner.getEndpointBean());
		return Stream
			.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, method.getDeclaringClass(), true, false))
			.filter((name) -> extended ? context.findAnnotationOnBean(name, EndpointExtension.class) != null
					: context.getBean(name) == owner.getEndpointBean())
			.findFirst()
			.map((name) -> new Call(name, method));
	}

	/**
	 * A method of the bean with this name.
	 */
	public record Call(String bean, Method method) {

	}

}
