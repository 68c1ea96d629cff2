package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.HandlerSite;
import io.github.authorizerequest.internal.handlers.HandlerVariable;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import org.jspecify.annotations.Nullable;

import org.springframework.core.MethodParameter;
import org.springframework.core.convert.ConversionService;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.method.support.UriComponentsContributor;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * Shows a {@link Dispatch} the arguments that its rule names, before the handler gets
 * them. It stands first among an adapter's resolvers, and the others still make the
 * values.
 */
final class AuthorizeRequestArgumentResolver implements HandlerMethodArgumentResolver, UriComponentsContributor {

	private static final ThreadLocal<@Nullable MethodParameter> PASSED_ON = new ThreadLocal<>();

	private final RequestMappingHandlerAdapter adapter;

	private final RuleTable table;

	// The adapter remembers who supports a parameter, so the first answer must be final.
	private final Map<MethodParameter, Boolean> supported = new ConcurrentHashMap<>();

	private final Map<MethodParameter, HandlerMethodArgumentResolver> delegates = new ConcurrentHashMap<>();

	private AuthorizeRequestArgumentResolver(RequestMappingHandlerAdapter adapter, RuleTable table) {
		this.adapter = adapter;
		this.table = table;
	}

	/**
	 * Puts the resolver first, or moves it back there.
	 */
	static void install(RequestMappingHandlerAdapter adapter, RuleTable table) {
		List<HandlerMethodArgumentResolver> resolvers = new ArrayList<>(resolvers(adapter));
		if (!resolvers.isEmpty() && !(resolvers.get(0) instanceof AuthorizeRequestArgumentResolver)) {
			resolvers.removeIf(AuthorizeRequestArgumentResolver.class::isInstance);
			resolvers.add(0, new AuthorizeRequestArgumentResolver(adapter, table));
			adapter.setArgumentResolvers(resolvers);
		}
	}

	/**
	 * Takes the parameters that a rule names, and tells whether the adapter is certain to
	 * ask us for each.
	 */
	static boolean claim(HandlerAdapter adapter, Guard guard, HandlerMethod handler) {
		boolean all = HandlerAdapters.callsInTheUsualWay(adapter);
		for (HandlerVariable variable : guard.variables().values()) {
			all = all && (!variable.isDeclared()
					|| claim((RequestMappingHandlerAdapter) adapter, handler.getMethodParameters()[variable.index()]));
		}
		return all;
	}

	private static boolean claim(RequestMappingHandlerAdapter adapter, MethodParameter parameter) {
		for (HandlerMethodArgumentResolver resolver : resolvers(adapter)) {
			if (resolver instanceof AuthorizeRequestArgumentResolver ours) {
				return ours.supported.computeIfAbsent(parameter, (key) -> true);
			}
			if (resolver.supportsParameter(parameter)) {
				return false;
			}
		}
		return false;
	}

	@Override
	public boolean supportsParameter(MethodParameter parameter) {
		if (PASSED_ON.get() == parameter) {
			return false;
		}
		// The adapter asks again when the application has changed its resolvers.
		this.delegates.remove(parameter);
		return this.supported.computeIfAbsent(parameter, this.table::isNamedByRule);
	}

	@Override
	public @Nullable Object resolveArgument(MethodParameter parameter, @Nullable ModelAndViewContainer model,
			NativeWebRequest request, @Nullable WebDataBinderFactory binders) throws Exception {
		Callable<@Nullable Object> value = () -> passingOn(parameter,
				() -> delegate(parameter).resolveArgument(parameter, model, request, binders));
		Dispatch dispatch = DispatchStack.with(parameter);
		return (dispatch != null) ? dispatch.argument(this.adapter, parameter.getParameterIndex(), value)
				: value.call();
	}

	// A builder of links asks only the first resolver that supports a parameter.
	@Override
	public void contributeMethodArgument(MethodParameter parameter, Object value, UriComponentsBuilder builder,
			Map<String, Object> uriVariables, ConversionService conversions) {
		if (delegate(parameter) instanceof UriComponentsContributor contributor) {
			contributor.contributeMethodArgument(parameter, value, builder, uriVariables, conversions);
		}
	}

	private HandlerMethodArgumentResolver delegate(MethodParameter parameter) {
		HandlerMethodArgumentResolver delegate = this.delegates.get(parameter);
		if (delegate == null) {
			delegate = firstFor(parameter, resolvers(this.adapter).stream().dropWhile((each) -> each != this));
			this.delegates.put(parameter, delegate);
		}
		return delegate;
	}

	/**
	 * Finds the resolver that would make a parameter's value without us.
	 */
	static HandlerMethodArgumentResolver firstFor(MethodParameter parameter,
			Stream<HandlerMethodArgumentResolver> resolvers) {
		parameter.initParameterNameDiscovery(HandlerSite.NAMES);
		Object found = passingOn(parameter,
				() -> resolvers.filter((each) -> each.supportsParameter(parameter)).findFirst().orElse(null));
		return (HandlerMethodArgumentResolver) Objects.requireNonNull(found, () -> "No resolver supports " + parameter);
	}

	/**
	 * Declines a parameter during a call to another resolver, which may go through the
	 * adapter's list in its turn.
	 */
	static <E extends Exception> @Nullable Object passingOn(MethodParameter parameter, Call<E> call) throws E {
		MethodParameter outer = PASSED_ON.get();
		PASSED_ON.set(parameter);
		try {
			return call.run();
		}
		finally {
			PASSED_ON.set(outer);
		}
	}

	static List<HandlerMethodArgumentResolver> resolvers(RequestMappingHandlerAdapter adapter) {
		return Objects.requireNonNullElse(adapter.getArgumentResolvers(), List.of());
	}

	interface Call<E extends Exception> {

		@Nullable Object run() throws E;

	}

}
