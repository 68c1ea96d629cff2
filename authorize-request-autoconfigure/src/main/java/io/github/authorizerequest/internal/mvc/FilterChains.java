package io.github.authorizerequest.internal.mvc;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.expression.Callers;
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

	private final Supplier<List<SecurityFilterChain>> chains;

	public FilterChains(ApplicationContext context) {
		this.chains = SingletonSupplier.of(() -> {
			Object filter = context.containsBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN)
					? context.getBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN) : null;
			if (filter instanceof DebugFilter debug) {
				filter = debug.getFilterChainProxy();
			}
			Assert.state(filter == null || filter instanceof FilterChainProxy,
					"The security filter is no FilterChainProxy, so its URL rules cannot be read");
			return (filter != null) ? ((FilterChainProxy) filter).getFilterChains() : List.of();
		});
	}

	public Chain matching(HttpServletRequest request) {
		return new Chain(this.chains.get()
			.stream()
			.filter((chain) -> chain.matches(request))
			.findFirst()
			.map(SecurityFilterChain::getFilters)
			.orElse(List.of()));
	}

	/**
	 * The filters of one chain.
	 *
	 * @param filters the filters, of which there are none outside each chain
	 */
	public record Chain(List<Filter> filters) {

		public List<AuthorizationManager<HttpServletRequest>> urlRules() {
			return ofType(AuthorizationFilter.class).map(AuthorizationFilter::getAuthorizationManager).toList();
		}

		/**
		 * Who the chain would take this caller for; null if it would find nobody.
		 */
		public @Nullable Authentication identify(@Nullable Authentication caller) {
			if (caller != null && !this.filters.isEmpty() && !Callers.TRUST.isAnonymous(caller)) {
				return caller;
			}
			return ofType(AnonymousAuthenticationFilter.class).findFirst()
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

		private <F> Stream<F> ofType(Class<F> type) {
			return this.filters.stream().filter(type::isInstance).map(type::cast);
		}

	}

}
