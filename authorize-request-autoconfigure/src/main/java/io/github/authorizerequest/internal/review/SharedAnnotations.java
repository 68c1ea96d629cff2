package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.methodsecurity.GuardAnnotation;

import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.method.HandlerMethod;

/**
 * Notices when the handlers without a rule share an annotation, which may be the
 * application's own way to guard them.
 */
final class SharedAnnotations {

	private static final int MANY = 3;

	private static final int MOST_NAMES = 5;

	private static final List<String> NO_GUARDS = List.of("java.", "javax.annotation.", "jakarta.", "kotlin.",
			"org.springframework.", "org.springdoc.", "io.swagger.", "io.micrometer.", "io.opentelemetry.",
			"io.github.resilience4j.", "org.jspecify.", "com.fasterxml.");

	private SharedAnnotations() {
	}

	/**
	 * Suggests the property, or gives an empty string.
	 */
	static String suggestion(List<Found> findings) {
		Map<String, Long> counts = findings.stream()
			.filter((found) -> found.type() == FindingKind.NO_RULE)
			.flatMap((found) -> found.routes().stream())
			.map((route) -> route.target().handler())
			.filter(HandlerMethod.class::isInstance)
			.map(HandlerMethod.class::cast)
			.distinct()
			.flatMap(SharedAnnotations::candidates)
			.collect(Collectors.groupingBy(Class::getName, TreeMap::new, Collectors.counting()));
		List<String> shared = counts.entrySet()
			.stream()
			.filter((each) -> each.getValue() >= MANY)
			.sorted(Map.Entry.<String, Long>comparingByValue().reversed())
			.limit(MOST_NAMES)
			.map((each) -> "\n    " + each.getKey() + " (" + each.getValue() + " handlers)")
			.toList();
		return shared.isEmpty() ? ""
				: "Handlers without a rule share these annotations. If your own code guards a handler by one of "
						+ "them, name it in authorize-request.guard-annotations, and it counts as a decision:"
						+ String.join("", shared);
	}

	private static Stream<Class<?>> candidates(HandlerMethod handler) {
		return GuardAnnotation.all(handler.getMethod(), handler.getBeanType())
			.filter((each) -> each.getDistance() == 0)
			.<Class<?>>map(MergedAnnotation::getType)
			.distinct()
			.filter((type) -> NO_GUARDS.stream().noneMatch(type.getName()::startsWith))
			.filter((type) -> type != AuthorizeRequest.class
					&& Stream.of(AuthorizeRequest.class, Controller.class, RequestMapping.class)
						.noneMatch(MergedAnnotations.from(type)::isPresent));
	}

}
