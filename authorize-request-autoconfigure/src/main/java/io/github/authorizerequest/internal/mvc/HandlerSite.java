package io.github.authorizerequest.internal.mvc;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

import io.github.authorizerequest.internal.expression.RuleSite;
import io.github.authorizerequest.internal.expression.Suggestions;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;

import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;

/**
 * The variables that a rule on one handler may name.
 */
final class HandlerSite implements RuleSite {

	/** In the place of a parameter's index: a URI variable that no parameter declares. */
	static final int UNDECLARED = -1;

	static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

	private static final List<Class<? extends Annotation>> SOURCES = List.of(PathVariable.class, RequestParam.class,
			RequestHeader.class, CookieValue.class);

	private static final String SOURCE_NAMES = "@PathVariable, @RequestParam, @RequestHeader or @CookieValue";

	private final Handler handler;

	private final List<Method> annotatedMethods;

	private final Map<String, Integer> used = new HashMap<>();

	HandlerSite(Handler handler, List<Method> annotatedMethods) {
		this.handler = handler;
		this.annotatedMethods = annotatedMethods;
	}

	@Override
	public String describe() {
		return this.handler.describe();
	}

	/**
	 * The variables that the rule named, each with its parameter's index.
	 */
	Map<String, Integer> used() {
		return Map.copyOf(this.used);
	}

	@Override
	public Class<?> variableType(String name) {
		Map<String, Set<Integer>> meanings = meanings();
		Set<Integer> indexes = meanings.get(name);
		if (indexes == null) {
			throw new IllegalArgumentException(unknown(name, meanings));
		}
		indexes.stream()
			.filter((index) -> index != UNDECLARED)
			.forEach((index) -> refuseIfUnusable(parameters()[index]));
		Assert.isTrue(indexes.size() == 1,
				"this name stands for two different values of the request; rename a parameter");
		int index = indexes.iterator().next();
		if (index == UNDECLARED) {
			for (String pattern : Routes.patterns(this.handler.routes())) {
				Assert.isTrue(Routes.variables(pattern).contains(name),
						() -> "the route " + pattern + " has no such variable");
			}
		}
		this.used.put(name, index);
		return (index != UNDECLARED) ? parameters()[index].getParameterType() : String.class;
	}

	private MethodParameter[] parameters() {
		return this.handler.method().getMethodParameters();
	}

	private Map<String, Set<Integer>> meanings() {
		Map<String, Set<Integer>> meanings = new TreeMap<>();
		Set<String> undeclared = new HashSet<>();
		Routes.patterns(this.handler.routes()).forEach((pattern) -> undeclared.addAll(Routes.variables(pattern)));
		for (MethodParameter parameter : parameters()) {
			Set<String> names = new HashSet<>();
			String javaName = javaName(this.handler.method().getMethod(), parameter);
			names.add(javaName);
			this.annotatedMethods.forEach((method) -> names.add(javaName(method, parameter)));
			Annotation source = source(parameter);
			String requestName = (source != null) ? MergedAnnotation.from(source).getString("name") : "";
			if (source instanceof PathVariable) {
				undeclared.remove(requestName.isEmpty() ? javaName : requestName);
			}
			if (source instanceof PathVariable || javaName.isEmpty()) {
				names.add(requestName);
			}
			names.forEach((name) -> meanings.computeIfAbsent(name, (key) -> new HashSet<>())
				.add(parameter.getParameterIndex()));
		}
		undeclared.forEach((name) -> meanings.computeIfAbsent(name, (key) -> new HashSet<>()).add(UNDECLARED));
		meanings.remove("");
		return meanings;
	}

	private static String javaName(Method method, MethodParameter parameter) {
		@Nullable String[] names = NAMES.getParameterNames(method);
		int index = parameter.getParameterIndex();
		return (names != null && index < names.length) ? Objects.requireNonNullElse(names[index], "") : "";
	}

	private static @Nullable Annotation source(MethodParameter parameter) {
		return SOURCES.stream()
			.<Annotation>map(parameter::getParameterAnnotation)
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
	}

	private static void refuseIfUnusable(MethodParameter parameter) {
		String later = " is bound after the rule is decided; for a rule on it use method security (@PreAuthorize)";
		Assert.isTrue(!parameter.hasParameterAnnotation(RequestBody.class), "a @RequestBody" + later);
		Assert.isTrue(!parameter.hasParameterAnnotation(ModelAttribute.class), "a @ModelAttribute" + later);
		Assert.isTrue(source(parameter) != null,
				"a rule can name only a " + SOURCE_NAMES + " parameter. Any other" + later);
		Assert.isTrue(!(KotlinDetector.isKotlinReflectPresent() && KotlinDefaults.has(parameter)),
				"a rule cannot see a Kotlin default value; give it as the annotation's defaultValue");
	}

	private String unknown(String name, Map<String, Set<Integer>> meanings) {
		Map<String, Set<Integer>> offered = new TreeMap<>(meanings);
		offered.values()
			.removeIf((indexes) -> indexes.stream()
				.anyMatch((index) -> index != UNDECLARED && source(parameters()[index]) == null));
		Set<String> usable = offered.keySet();
		boolean unnamed = parameters().length > 0 && NAMES.getParameterNames(this.handler.method().getMethod()) == null;
		return "no such variable; this handler has "
				+ (usable.isEmpty() ? "no " + SOURCE_NAMES + " parameter" : "#" + String.join(", #", usable))
				+ ((usable.size() > 1) ? Suggestions.didYouMean(name, usable) : "")
				+ (unnamed ? " (compile with -parameters to use Java names)" : "");
	}

	/**
	 * Loaded only where Kotlin is.
	 */
	private static final class KotlinDefaults {

		static boolean has(MethodParameter parameter) {
			KFunction<?> function = KotlinDetector.isKotlinType(parameter.getDeclaringClass())
					? ReflectJvmMapping.getKotlinFunction(Objects.requireNonNull(parameter.getMethod())) : null;
			return function != null && function.getParameters()
				.stream()
				.filter((each) -> each.getKind() == KParameter.Kind.VALUE)
				.skip(parameter.getParameterIndex())
				.limit(1)
				.anyMatch(KParameter::isOptional);
		}

	}

}
