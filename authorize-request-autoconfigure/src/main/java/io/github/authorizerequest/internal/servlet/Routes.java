package io.github.authorizerequest.internal.servlet;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.mvc.condition.AbstractRequestCondition;
import org.springframework.web.servlet.mvc.condition.VersionRequestCondition;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.util.UriUtils;

/**
 * Reads the keys under which handler mappings register handlers.
 */
public final class Routes {

	/**
	 * The verbs that reach a handler which names none. Spring MVC answers OPTIONS itself.
	 */
	public static final List<String> ANY_VERB = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

	private static final Pattern VARIABLE = Pattern.compile("\\{\\*?([^}:]+)(?::(?:[^{}]|\\{[^{}]*})*)?}");

	private Routes() {
	}

	/**
	 * The verbs in alphabetical order, or {@code *} for any.
	 */
	public static List<String> verbs(RequestMappingInfo route) {
		Set<RequestMethod> methods = route.getMethodsCondition().getMethods();
		return methods.isEmpty() ? List.of("*") : methods.stream().map(RequestMethod::name).sorted().toList();
	}

	/**
	 * The conditions besides verb and path, or an empty string.
	 */
	public static String conditions(RequestMappingInfo route) {

		return (condition("params", route.getParamsCondition().getExpressions())
				+ condition("headers", route.getHeadersCondition().getExpressions())
				+ condition("consumes", route.getConsumesCondition().getExpressions())
				+ condition("produces", route.getProducesCondition().getExpressions())
				+ condition("version", route.getVersionCondition().isEmpty() ? List.of() : List.of(version(route)))
				+ condition("custom", (route.getCustomCondition() instanceof AbstractRequestCondition<?> custom)
						? List.of(custom) : List.of()))
			.strip();
	}

	// Only the condition's text keeps the plus of "1+".
	private static String version(RequestMappingInfo route) {
		VersionRequestCondition version = route.getVersionCondition();
		return version.getVersion() + (version.toString().endsWith("+]") ? "+" : "");
	}

	private static String condition(String name, Collection<?> values) {
		return values.isEmpty() ? ""
				: values.stream().map(String::valueOf).sorted().collect(Collectors.joining(", ", name + "(", ") "));
	}

	/**
	 * A path of a pattern's shape, with a zero for each part that varies.
	 */
	public static String example(String pattern) {
		return VARIABLE.matcher(pattern).replaceAll("0").replaceAll("\\*+|[?{]", "0");
	}

	/**
	 * An encoded path of a pattern's shape, with the given encoded value for each
	 * variable.
	 */
	public static String fill(String pattern, UnaryOperator<String> values) {
		StringBuilder path = new StringBuilder();
		int from = 0;
		for (MatchResult variable : VARIABLE.matcher(pattern).results().toList()) {
			path.append(fixed(pattern.substring(from, variable.start())))
				.append(values.apply(variable.group(1)).replaceFirst("^/", ""));
			from = variable.end();
		}
		return path + fixed(pattern.substring(from));
	}

	private static String fixed(String part) {
		return UriUtils.encodePath(example(part), StandardCharsets.UTF_8);
	}

	/**
	 * Writes each variable with its name alone, as <code>{id}</code>.
	 */
	public static String withPlainVariables(String pattern) {
		return VARIABLE.matcher(pattern).replaceAll("{$1}");
	}

	public static String describe(List<?> routes) {
		return routes.stream()
			.map((route) -> (route instanceof RequestMappingInfo info)
					? String.join(",", verbs(info)) + " " + String.join(" ", new TreeSet<>(info.getPatternValues()))
					: route.toString())
			.sorted()
			.collect(Collectors.joining("; "));
	}

	public static List<String> patterns(List<?> routes) {
		return routes.stream()
			.filter(RequestMappingInfo.class::isInstance)
			.flatMap((route) -> ((RequestMappingInfo) route).getPatternValues().stream())
			.toList();
	}

	public static Set<String> variables(String pattern) {
		return VARIABLE.matcher(pattern).results().map((variable) -> variable.group(1)).collect(Collectors.toSet());
	}

	/**
	 * Whether each request that meets the conditions of one route meets those of another,
	 * apart from verb and path.
	 */
	public static boolean asksNoMore(RequestMappingInfo other, RequestMappingInfo route) {
		return route.getParamsCondition().getExpressions().containsAll(other.getParamsCondition().getExpressions())
				&& route.getHeadersCondition()
					.getExpressions()
					.containsAll(other.getHeadersCondition().getExpressions())
				&& (other.getConsumesCondition().isEmpty()
						|| other.getConsumesCondition().equals(route.getConsumesCondition()))
				&& (other.getProducesCondition().isEmpty()
						|| other.getProducesCondition().equals(route.getProducesCondition()))
				&& (other.getVersionCondition().isEmpty() || version(other).equals(version(route)))
				&& other.getCustomCondition() == null;
	}

}
