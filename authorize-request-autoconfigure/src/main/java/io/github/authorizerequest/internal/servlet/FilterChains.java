package io.github.authorizerequest.internal.servlet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Callers;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.BeanIds;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.debug.DebugFilter;
import org.springframework.security.web.firewall.FirewalledRequest;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.WebUtils;

/**
 * Finds the URL rules that a request would meet.
 */
public final class FilterChains {

	private final Supplier<Optional<List<SecurityFilterChain>>> ofProxy;

	private final Supplier<Map<SecurityFilterChain, Chain>> chains;

	public FilterChains(ApplicationContext context) {
		this.ofProxy = SingletonSupplier.of(() -> ofProxy(context));
		this.chains = SingletonSupplier.of(() -> {
			Map<SecurityFilterChain, Chain> chains = new LinkedHashMap<>();
			this.ofProxy.get()
				.orElseGet(() -> context.getBeanProvider(SecurityFilterChain.class).orderedStream().toList())
				.forEach((chain) -> chains.put(chain, new Chain(chain.getFilters())));
			return chains;
		});
	}

	private static Optional<List<SecurityFilterChain>> ofProxy(ApplicationContext context) {
		if (!context.containsBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN)) {
			return Optional.of(List.of());
		}
		Object bean = context.getBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN);
		Object filter = (bean instanceof DebugFilter debug) ? debug.getFilterChainProxy() : bean;
		return (filter instanceof FilterChainProxy proxy) ? Optional.of(proxy.getFilterChains()) : Optional.empty();
	}

	public Chain matching(HttpServletRequest request) {
		// The beans do not show the paths that security ignores.
		Assert.state(!isWrapped(), "The security filter is no FilterChainProxy, so its URL rules cannot be read");
		return first(request);
	}

	private Chain first(HttpServletRequest request) {
		for (Map.Entry<SecurityFilterChain, Chain> chain : this.chains.get().entrySet()) {
			if (chain.getKey().matches(request)) {
				return chain.getValue();
			}
		}
		return Chain.NONE;
	}

	/**
	 * Finds the filter that answers denials in the chain that a request is passing, by
	 * matching the chains against the request as they saw it.
	 */
	public @Nullable ExceptionTranslationFilter runningTranslation(HttpServletRequest request) {
		FirewalledRequest seen = WebUtils.getNativeRequest(request, FirewalledRequest.class);
		if (seen == null || request.getDispatcherType() == DispatcherType.REQUEST) {
			return (seen != null) ? translation(seen) : null;
		}
		HttpServletRequest original = seen;
		while (original instanceof HttpServletRequestWrapper wrapper) {
			original = (HttpServletRequest) wrapper.getRequest();
		}
		// The chain of the first path is still running. Another is only if the firewall
		// has seen the forward too.
		boolean filtered = request.getDispatcherType() == DispatcherType.ASYNC
				|| request.getDispatcherType() == DispatcherType.ERROR
				|| WebUtils.getNativeRequest(seen.getRequest(), FirewalledRequest.class) != null;
		ExceptionTranslationFilter found = filtered ? translation(seen) : null;
		return (found != null) ? found : translation(original);
	}

	private @Nullable ExceptionTranslationFilter translation(HttpServletRequest request) {
		HttpServletRequest shield = new AttributeShield(request);
		ServletRequestPathUtils.clearParsedRequestPath(shield);
		ExceptionTranslationFilter innermost = null;
		for (Filter filter : first(shield).filters()) {
			innermost = (filter instanceof ExceptionTranslationFilter translation) ? translation : innermost;
		}
		return innermost;
	}

	/**
	 * The request without the wrappers of the filters after the chain.
	 */
	public static HttpServletRequest asSeen(HttpServletRequest request) {
		return (request instanceof HttpServletRequestWrapper wrapper && !(request instanceof FirewalledRequest)
				&& !request.getClass().getName().startsWith("org.springframework.security."))
						? asSeen((HttpServletRequest) wrapper.getRequest()) : request;
	}

	/**
	 * The chains, in the order in which they are tried.
	 */
	public Map<SecurityFilterChain, Chain> all() {
		return this.chains.get();
	}

	/**
	 * Whether the application has put a filter of its own around Spring Security's.
	 */
	public boolean isWrapped() {
		return this.ofProxy.get().isEmpty();
	}

	/**
	 * The filters of one chain.
	 *
	 * @param filters the filters, of which there are none outside each chain
	 * @param urlRules the managers of its authorization filters
	 */
	public record Chain(List<Filter> filters, List<AuthorizationManager<HttpServletRequest>> urlRules) {

		/** What a request passes that no chain matches. */
		public static final Chain NONE = new Chain(List.of());

		public Chain(List<Filter> filters) {
			this(filters, ofType(filters, AuthorizationFilter.class).map(AuthorizationFilter::getAuthorizationManager)
				.toList());
		}

		/**
		 * Who the chain would take this caller for; null if it would find nobody.
		 */
		public @Nullable Authentication identify(@Nullable Authentication caller) {
			if (caller != null && !this.filters.isEmpty() && !Callers.TRUST.isAnonymous(caller)) {
				return caller;
			}
			return ofType(this.filters, AnonymousAuthenticationFilter.class).findFirst()
				.map((filter) -> new AnonymousAuthenticationToken("authorize-request", filter.getPrincipal(),
						filter.getAuthorities()))
				.orElse(null);
		}

		private static <F> Stream<F> ofType(List<Filter> filters, Class<F> type) {
			return filters.stream().filter(type::isInstance).map(type::cast);
		}

	}

}
