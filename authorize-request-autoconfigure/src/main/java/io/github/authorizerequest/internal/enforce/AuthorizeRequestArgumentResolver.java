package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.handlers.HandlerSite;
import io.github.authorizerequest.internal.handlers.HandlerVariable;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import org.jspecify.annotations.Nullable;

import org.springframework.core.MethodParameter;
import org.springframework.core.convert.ConversionService;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.method.support.UriComponentsContributor;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * The third moment. It stands first among an adapter's resolvers and takes the parameters
 * that rules name: the application's resolvers make their values, and the
 * {@link Decision} sees each before the handler does.
 */
final class AuthorizeRequestArgumentResolver implements HandlerMethodArgumentResolver, UriComponentsContributor {

	private static final ThreadLocal<@Nullable Decision> CALLING = new ThreadLocal<>();

	private static final ThreadLocal<@Nullable MethodParameter> PASSED_ON = new ThreadLocal<>();

	private final RequestMappingHandlerAdapter adapter;

	private final Decisions decisions;

	// The adapter remembers who supports a parameter, so one that was declined stays so.
	private final Map<MethodParameter, Optional<HandlerMethodArgumentResolver>> taken = new ConcurrentHashMap<>();

	private AuthorizeRequestArgumentResolver(RequestMappingHandlerAdapter adapter, Decisions decisions) {
		this.adapter = adapter;
		this.decisions = decisions;
	}

	/**
	 * Puts the resolver first, or moves it back there.
	 */
	static void install(RequestMappingHandlerAdapter adapter, Decisions decisions) {
		List<HandlerMethodArgumentResolver> resolvers = new ArrayList<>(resolvers(adapter));
		if (!resolvers.isEmpty() && !(resolvers.get(0) instanceof AuthorizeRequestArgumentResolver)) {
			HandlerMethodArgumentResolver ours = resolvers.stream()
				.filter(AuthorizeRequestArgumentResolver.class::isInstance)
				.findFirst()
				.orElseGet(() -> new AuthorizeRequestArgumentResolver(adapter, decisions));
			resolvers.remove(ours);
			resolvers.add(0, ours);
			adapter.setArgumentResolvers(resolvers);
		}
	}

	/**
	 * Takes the parameters that a rule names, and tells whether the adapter is certain to
	 * ask us for each.
	 */
	static boolean claim(HandlerAdapter adapter, Decision decision) {
		if (!HandlerAdapters.callsInTheUsualWay(adapter)) {
			return false;
		}
		List<HandlerMethodArgumentResolver> resolvers = resolvers((RequestMappingHandlerAdapter) adapter);
		boolean all = true;
		for (HandlerVariable variable : decision.guard.variables().values()) {
			all &= !variable.isDeclared() || claim(resolvers, decision.handler.getMethodParameters()[variable.index()]);
		}
		return all;
	}

	private static boolean claim(List<HandlerMethodArgumentResolver> resolvers, MethodParameter parameter) {
		for (HandlerMethodArgumentResolver resolver : resolvers) {
			if (resolver instanceof AuthorizeRequestArgumentResolver ours) {
				return ours.take(parameter);
			}
			if (resolver.supportsParameter(parameter)) {
				return false;
			}
		}
		return false;
	}

	private boolean take(MethodParameter parameter) {
		Optional<HandlerMethodArgumentResolver> next = this.taken.get(parameter);
		if (next == null) {

			Optional<HandlerMethodArgumentResolver> found = next(parameter);
			next = Objects.requireNonNullElse(this.taken.putIfAbsent(parameter, found), found);
		}
		return next.isPresent();
	}

	/**
	 * Lets a decision see the arguments of the call that is made meanwhile.
	 */
	static @Nullable ModelAndView during(Decision decision, Callable<@Nullable ModelAndView> call) throws Exception {
		Decision outer = CALLING.get();
		CALLING.set(decision);
		try {
			return call.call();
		}
		finally {
			CALLING.set(outer);
		}
	}

	/**
	 * Stays out of a call to another resolver, which may go through the adapter's list in
	 * its turn.
	 */
	static <T> @Nullable T passingOn(MethodParameter parameter, Callable<@Nullable T> call) throws Exception {
		MethodParameter outer = PASSED_ON.get();
		PASSED_ON.set(parameter);
		try {
			return call.call();
		}
		finally {
			PASSED_ON.set(outer);
		}
	}

	@Override
	public boolean supportsParameter(MethodParameter parameter) {
		if (PASSED_ON.get() == parameter) {
			return false;
		}
		// The adapter asks again when the application has changed its resolvers.
		if (this.decisions.table.isNamedByRule(parameter)
				|| this.taken.getOrDefault(parameter, Optional.empty()).isPresent()) {
			next(parameter).ifPresent((next) -> this.taken.merge(parameter, Optional.of(next),
					(old, now) -> old.isPresent() ? now : old));
		}
		return this.taken.computeIfAbsent(parameter, (key) -> Optional.empty()).isPresent();
	}

	@Override
	public @Nullable Object resolveArgument(MethodParameter parameter, @Nullable ModelAndViewContainer model,
			NativeWebRequest request, @Nullable WebDataBinderFactory binders) throws Exception {
		HandlerMethodArgumentResolver next = this.taken.getOrDefault(parameter, Optional.empty()).orElseThrow();
		Callable<@Nullable Object> value = () -> passingOn(parameter,
				() -> next.resolveArgument(parameter, model, request, binders));
		Decision decision = CALLING.get();
		if (decision == null || !decision.isAbout(parameter)) {
			// An interceptor may have called the application's adapter itself.
			decision = this.decisions.kept();
			if (decision == null || !decision.isAbout(parameter) || !decision.catchUp(this.adapter)) {
				return value.call();
			}
		}
		return decision.argument(parameter.getParameterIndex(), value);
	}

	// A builder of links asks only the first resolver that supports a parameter.
	@Override
	public void contributeMethodArgument(MethodParameter parameter, Object value, UriComponentsBuilder builder,
			Map<String, Object> uriVariables, ConversionService conversions) {
		if (next(parameter).orElse(null) instanceof UriComponentsContributor next) {
			next.contributeMethodArgument(parameter, value, builder, uriVariables, conversions);
		}
	}

	private Optional<HandlerMethodArgumentResolver> next(MethodParameter parameter) {
		parameter.initParameterNameDiscovery(HandlerSite.NAMES);
		MethodParameter outer = PASSED_ON.get();
		PASSED_ON.set(parameter);
		try {
			return resolvers(this.adapter).stream()
				.dropWhile((each) -> each != this)
				.filter((each) -> each.supportsParameter(parameter))
				.findFirst();
		}
		finally {
			PASSED_ON.set(outer);
		}
	}

	private static List<HandlerMethodArgumentResolver> resolvers(RequestMappingHandlerAdapter adapter) {
		return Objects.requireNonNullElse(adapter.getArgumentResolvers(), List.of());
	}

}
