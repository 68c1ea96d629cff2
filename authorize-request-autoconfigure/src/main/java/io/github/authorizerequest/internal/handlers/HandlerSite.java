package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

import io.github.authorizerequest.internal.handlers.HandlerVariable.Source;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.language.Suggestions;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import io.github.authorizerequest.internal.servlet.Routes;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;

import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.Assert;
import org.springframework.util.ObjectUtils;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;

/**
 * The variables that a rule on one handler may name.
 */
public final class HandlerSite implements RuleSite {

	/** In the place of a parameter's index: a URI variable that no parameter declares. */
	private static final int UNDECLARED = -1;

	/**
	 * The key under which the last form object is added to a rule's variables, so that
	 * the rule waits for it. It is empty so that it cannot clash with a variable's name.
	 */
	private static final String LAST_FORM = "";

	public static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

	private static final List<Class<? extends Annotation>> SOURCES = List.of(PathVariable.class, RequestParam.class,
			RequestHeader.class, CookieValue.class);

	private final Handler handler;

	private final List<Method> annotatedMethods;

	private final Map<String, HandlerVariable> used = new HashMap<>();

	/**
	 * The site of a rule that a handler does not have yet.
	 */
	public HandlerSite(Handler handler) {
		this(handler, List.of());
	}

	HandlerSite(Handler handler, List<Method> annotatedMethods) {
		this.handler = handler;
		this.annotatedMethods = annotatedMethods;
	}

	@Override
	public String describe() {
		return this.handler.describe();
	}

	/**
	 * The variables that the rule named. A rule that waits for an argument also waits for
	 * the last form object, whose binding may change an object that the rule reads.
	 */
	Map<String, HandlerVariable> used() {
		Map<String, HandlerVariable> used = new HashMap<>(this.used);
		if (used.values().stream().anyMatch((variable) -> variable.source() == Source.RESOLVER)) {
			Arrays.stream(parameters())
				.filter(FormFields::isForm)
				.forEach((form) -> used.put(LAST_FORM, new HandlerVariable(Source.RESOLVER, form.getParameterIndex())));
		}
		return Map.copyOf(used);
	}

	@Override
	public ResolvableType variableType(String name) {
		Map<String, Set<Integer>> meanings = meanings();
		Set<Integer> indexes = meanings.get(name);
		if (indexes == null) {
			throw new IllegalArgumentException(unknown(name, meanings.keySet()));
		}
		Assert.isTrue(indexes.size() == 1,
				"this name stands for two different values of the request; rename a parameter");
		int index = indexes.iterator().next();
		if (index == UNDECLARED) {
			for (String pattern : Routes.patterns(this.handler.routes())) {
				Assert.isTrue(Routes.variables(pattern).contains(name),
						() -> "the route " + pattern + " has no such variable");
			}
			this.used.put(name,
					new HandlerVariable(FormFields.hasForm(this.handler) ? Source.PATH_AND_FORM : Source.PATH, index));
			return ResolvableType.forClass(String.class);
		}
		this.used.put(name, declared(parameters()[index]));
		return ResolvableType.forMethodParameter(parameters()[index]);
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

	private HandlerVariable declared(MethodParameter parameter) {
		Assert.isTrue(!(KotlinDetector.isKotlinReflectPresent() && KotlinDefaults.has(parameter)),
				"a rule cannot see a Kotlin default value; a nullable parameter only needs its '= null' removed, "
						+ "and any other default belongs in the annotation's defaultValue");
		if (source(parameter) != null && !parameter.hasParameterAnnotation(RequestBody.class)
				&& !parameter.hasParameterAnnotation(ModelAttribute.class)) {
			return new HandlerVariable(Source.REQUEST, parameter.getParameterIndex());
		}
		Assert.isTrue(parameter.getParameterType() != HandlerMethod.class, "MVC resolves no value for this parameter");
		HandlerAdapter adapter = HandlerAdapters.of(this.handler.context()).calling(this.handler.method());
		Assert.isTrue(HandlerAdapters.callsInTheUsualWay(adapter),
				() -> "a rule cannot wait for this value, since " + ObjectUtils.nullSafeClassName(adapter)
						+ " calls the handler in its own way; use method security (@PreAuthorize)");
		return new HandlerVariable(Source.RESOLVER, parameter.getParameterIndex());
	}

	private String unknown(String name, Set<String> usable) {
		boolean unnamed = parameters().length > 0 && NAMES.getParameterNames(this.handler.method().getMethod()) == null;
		return "no such variable; this handler has " + (usable.isEmpty() ? "none" : "#" + String.join(", #", usable))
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
