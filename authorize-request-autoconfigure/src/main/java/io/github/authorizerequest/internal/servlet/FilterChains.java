package io.github.authorizerequest.internal.servlet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Callers;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.BeanIds;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.debug.DebugFilter;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the URL rules that a request would meet.
 */
public final class FilterChains {

	private static final Chain NONE = new Chain(List.of());

	private final Supplier<Map<SecurityFilterChain, Chain>> chains;

	public FilterChains(ApplicationContext context) {
		this.chains = SingletonSupplier.of(() -> {
			Object filter = context.containsBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN)
					? context.getBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN) : null;
			if (filter instanceof DebugFilter debug) {
				filter = debug.getFilterChainProxy();
			}
			Assert.state(filter == null || filter instanceof FilterChainProxy,
					"The security filter is no FilterChainProxy, so its URL rules cannot be read");
			Map<SecurityFilterChain, Chain> chains = new LinkedHashMap<>();
			if (filter instanceof FilterChainProxy proxy) {
				proxy.getFilterChains().forEach((chain) -> chains.put(chain, new Chain(chain.getFilters())));
			}
			return chains;
		});
	}

	public Chain matching(HttpServletRequest request) {
		for (Map.Entry<SecurityFilterChain, Chain> chain : this.chains.get().entrySet()) {
			if (chain.getKey().matches(request)) {
				return chain.getValue();
			}
		}
		return NONE;
	}

	/**
	 * Each chain that some request might meet, and the lack of any.
	 */
	public List<Chain> possible() {
		return Stream.concat(this.chains.get().values().stream(), Stream.of(NONE)).toList();
	}

	/**
	 * The filters of one chain.
	 *
	 * @param filters the filters, of which there are none outside each chain
	 * @param urlRules the managers of its authorization filters
	 */
	public record Chain(List<Filter> filters, List<AuthorizationManager<HttpServletRequest>> urlRules) {

		Chain(List<Filter> filters) {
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

		/**
		 * Fails without a caller, as {@link AuthorizationFilter} does.
		 */
		public static Authentication require(@Nullable Authentication caller) {
			if (caller == null) {
				throw new AuthenticationCredentialsNotFoundException(
						"An Authentication object was not found in the SecurityContext");
			}
			return caller;
		}

		private static <F> Stream<F> ofType(List<Filter> filters, Class<F> type) {
			return filters.stream().filter(type::isInstance).map(type::cast);
		}

	}

}
