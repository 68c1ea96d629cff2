package io.github.authorizerequest.internal.review;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.map.MappedRoute;
import io.github.authorizerequest.internal.map.RouteRules;
import io.github.authorizerequest.internal.routes.ServedRoute.Target;
import org.jspecify.annotations.Nullable;

import org.springframework.web.method.HandlerMethod;

/**
 * Finds the slips that copying a handler leaves: the permission of another controller, or
 * the one for reading on a handler that changes data.
 */
final class OddPermissions {

	private static final Pattern BETWEEN_WORDS = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");

	private static final Set<String> LOOKING = Set.of("export", "download", "count", "check", "validate", "preview",
			"fetch", "filter");

	private OddPermissions() {
	}

	static List<Found> in(List<MappedRoute> routes) {
		Map<Class<?>, List<Use>> controllers = new LinkedHashMap<>();
		for (MappedRoute route : routes) {
			Target target = route.rules().route().target();
			if (!target.exempt() && target.handler() instanceof HandlerMethod handler) {
				List<Permission> permissions = Permission.of(route.rules());
				if (!permissions.isEmpty()) {
					controllers.computeIfAbsent(handler.getBeanType(), (type) -> new ArrayList<>())
						.add(new Use(route, handler.getMethod(), permissions));
				}
			}
		}
		Map<Class<?>, String> own = new HashMap<>();
		Map<String, Class<?>> owners = new HashMap<>();
		controllers.forEach((type, uses) -> usualResource(uses).ifPresent((resource) -> {
			own.put(type, resource);
			owners.putIfAbsent(resource, type);
		}));
		List<Found> found = new ArrayList<>();
		controllers.forEach((type,
				uses) -> uses.forEach((use) -> borrowed(use, own.get(type), owners).or(() -> writesUnderReading(use))
					.ifPresent((problem) -> found.add(Found.on(use.route().rules().route(), FindingKind.ODD_PERMISSION,
							Reach.of(use.route()) + "\n" + problem)))));
		return found;
	}

	/**
	 * The resource that at least two in three of a controller's handlers name. A
	 * controller that mixes more than that has no name of its own.
	 */
	private static Optional<String> usualResource(List<Use> uses) {
		Map<String, Set<Method>> handlers = new TreeMap<>();
		uses.forEach((use) -> use.permissions()
			.forEach((each) -> handlers.computeIfAbsent(each.resource(), (key) -> new HashSet<>()).add(use.method())));
		long all = uses.stream().map(Use::method).distinct().count();
		return handlers.entrySet()
			.stream()
			.max(Comparator.comparingInt((each) -> each.getValue().size()))
			.filter((most) -> most.getValue().size() * 3L >= all * 2)
			.map(Map.Entry::getKey);
	}

	private static Optional<String> borrowed(Use use, @Nullable String own, Map<String, Class<?>> owners) {
		Permission permission = use.permissions().get(0);
		Class<?> owner = owners.get(permission.resource());
		if (own == null || owner == null || use.permissions().stream().anyMatch((each) -> fits(each, own, use))) {
			return Optional.empty();
		}
		return Optional.of("It asks for " + permission.name() + ", which belongs to " + owner.getSimpleName()
				+ ", while its siblings ask for permissions of " + own + ". If the rule was copied, change it to " + own
				+ permission.name().substring(permission.resource().length()) + ".");
	}

	// GET /users/{id}/roles may well ask for the permission to list roles, and a part may
	// ask for the permission of its whole.
	private static boolean fits(Permission permission, String own, Use use) {
		List<String> words = words(permission.resource());
		List<String> ownWords = words(own);
		List<String> path = words(use.route().route().path());
		words.removeAll(ownWords);
		return words.isEmpty() || path.stream()
			.anyMatch((part) -> part.startsWith(words.get(words.size() - 1).replaceFirst("(?<=...)[ys]$", "")));
	}

	private static Optional<String> writesUnderReading(Use use) {
		RouteRules rules = use.route().rules();
		if (!use.permissions().stream().allMatch((each) -> Permission.READING.contains(each.action())) || !writes(use)
				|| asksMore(new Formula.And(List.of(rules.handlerRule(), rules.methodSecurity().formula())))) {
			return Optional.empty();
		}
		return Optional.of("It seems to change data, yet asks only for " + use.permissions().get(0).name()
				+ ", a permission to read. Give it a permission that readers do not hold.");
	}

	// Searches are often sent by POST, so there the handler's name or path must say that
	// it writes.
	private static boolean writes(Use use) {
		String verb = use.route().route().verb();
		String path = use.route().route().path().replaceAll("/\\{[^/]*", "");
		List<String> words = words(use.method().getName() + " " + path.substring(path.lastIndexOf('/') + 1));
		return Set.of("*", "POST", "PUT", "PATCH", "DELETE").contains(verb) && words.stream()
			.filter((word) -> Permission.WRITING.contains(word) || Permission.READING.contains(word)
					|| LOOKING.contains(word))
			.findFirst()
			.map(Permission.WRITING::contains)
			.orElse(!verb.equals("POST") && !verb.equals("*"));
	}

	// A second condition, such as a test of the owner, may be what guards the change.
	private static boolean asksMore(Formula formula) {
		return (formula instanceof Formula.And && formula.parts()
			.stream()
			.filter((part) -> part.authorities().findAny().isPresent() || part.unknowns().findAny().isPresent())
			.count() > 1) || formula.parts().stream().anyMatch(OddPermissions::asksMore);
	}

	private static List<String> words(String text) {
		return BETWEEN_WORDS.splitAsStream(text)
			.filter((word) -> !word.isEmpty())
			.map((word) -> word.toLowerCase(Locale.ROOT))
			.collect(Collectors.toCollection(ArrayList::new));
	}

	private record Use(MappedRoute route, Method method, List<Permission> permissions) {

	}

}
