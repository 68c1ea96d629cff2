package io.github.authorizerequest.internal.reading;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.servlet.ClassNames;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.Routes;
import io.github.authorizerequest.internal.servlet.StandInRequest;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.web.servlet.AbstractFilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.security.config.BeanIds;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.filter.DelegatingFilterProxy;
import org.springframework.web.filter.UrlHandlerFilter;
import org.springframework.web.util.UriUtils;

/**
 * The filters that the application's beans register with the server. It reads the beans,
 * so it needs no server.
 */
public final class ServletFilters {

	private final List<Registered> own = new ArrayList<>();

	private final List<Registered> security = new ArrayList<>();

	private final List<UrlHandlerFilter> trimmers = new ArrayList<>();

	public ServletFilters(WebApplicationContext root) {
		for (ServletContextInitializer each : new ServletContextInitializerBeans(
				(ListableBeanFactory) root.getAutowireCapableBeanFactory())) {
			if (each instanceof AbstractFilterRegistrationBean<?> bean && bean.isEnabled()) {
				add(bean, root);
			}
		}
	}

	private void add(AbstractFilterRegistrationBean<?> bean, WebApplicationContext root) {
		Filter filter = Objects.requireNonNull(bean.getFilter());
		String target = (filter instanceof DelegatingFilterProxy)
				? Objects.requireNonNullElse(SpringFields.<String>getOrNull(filter, "targetBeanName"),
						bean.getInitParameters().getOrDefault("targetBeanName", bean.getFilterName()))
				: null;
		Filter real = (target != null && root.containsBean(target) && root.getBean(target) instanceof Filter named)
				? named : filter;
		boolean forRequests = bean.determineDispatcherTypes().contains(DispatcherType.REQUEST);
		Collection<String> patterns = (bean.getUrlPatterns().isEmpty() && bean.getServletNames().isEmpty())
				? List.of("/*") : bean.getUrlPatterns();
		Registered registered = new Registered(real, forRequests ? patterns : List.of(),
				forRequests ? bean.getServletNames() : List.of());

		if (real instanceof FilterChainProxy || (root.containsBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN)
				&& real == root.getBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN))) {
			this.security.add(registered);
			// The URL rules see the path that an earlier filter has trimmed.
			this.trimmers.clear();
		}
		else if (real instanceof UrlHandlerFilter trimmer) {
			this.trimmers.add(trimmer);
		}
		else if (isOwn(real) || BeanTypes.behind(real).getName().startsWith("org.springframework.security.")) {
			this.own.add(registered);
		}
	}

	static boolean isOwn(Filter filter) {
		return !BeanTypes.behind(filter).getName().startsWith("org.springframework.");
	}

	/**
	 * Gives the part of some requests for which Spring Security's filter runs. If no bean
	 * registers it, the application does so in another way.
	 */
	public Formula secured(RouteRequests requests) {
		return (this.security.isEmpty() || requests.place.type() != DispatcherType.REQUEST) ? Formula.TRUE
				: Simplifier.or(this.security.stream().map((each) -> each.covers(requests.path)).toList());
	}

	/**
	 * Names the application's own filters that run for each path.
	 */
	public List<String> forAll() {
		return this.own.stream().filter((each) -> each.forAll).map((each) -> each.name).sorted().distinct().toList();
	}

	/**
	 * Names the application's other filters that may run for some requests. One that runs
	 * for only a part of them is named with that part.
	 */
	public List<String> forSome(RouteRequests requests) {
		Set<String> names = new TreeSet<>();
		for (Registered each : this.own) {
			Formula part = each.forAll ? Formula.FALSE : each.covers(requests.path);
			if (!part.equals(Formula.FALSE)) {
				names.add(part.equals(Formula.TRUE) ? each.name : each.name + " on " + Words.exact(part));
			}
		}
		return List.copyOf(names);
	}

	/**
	 * Lists all the application's own filters that may run for some requests.
	 */
	public List<Filter> own(RouteRequests requests) {
		return this.own.stream()
			.filter((each) -> !each.covers(requests.path).equals(Formula.FALSE))
			.map((each) -> each.filter)
			.toList();
	}

	/**
	 * Whether a filter after Spring Security's passes requests for a route on without
	 * their trailing slash.
	 */
	public boolean trimsSlash(Dispatchers dispatchers, String route) {
		return this.trimmers.stream()
			.anyMatch((trimmer) -> trims(trimmer,
					new StandInRequest(dispatchers, new UnknownRequest().standIn(HttpServletRequest.class), "GET",
							UriUtils.encodePath(Routes.example(route), StandardCharsets.UTF_8) + "/")));
	}

	private static boolean trims(UrlHandlerFilter trimmer, HttpServletRequest request) {
		AtomicBoolean trimmed = new AtomicBoolean();
		UnknownRequest answer = new UnknownRequest();
		try {
			trimmer.doFilter(request, answer.standIn(HttpServletResponse.class),
					(next, response) -> trimmed.set(next != request));
			return trimmed.get();
		}
		catch (ServletException | IOException | RuntimeException ex) {
			// A filter that touches the response redirects, and the rules see the next
			// request.
			return answer.asked() == null;
		}
	}

	/**
	 * Writes a pattern of the servlet specification as a path pattern.
	 */
	public static String pathPattern(String pattern) {
		return pattern.startsWith("*.") ? "/**/" + pattern : pattern.replaceFirst("/\\*$", "/**");
	}

	/**
	 * A filter with the requests that it is registered for.
	 */
	private static final class Registered {

		private final Filter filter;

		private final String name;

		private final boolean forAll;

		private final List<PathShape> shapes;

		private final List<Formula> servlets;

		Registered(Filter filter, Collection<String> patterns, Collection<String> servlets) {
			this.filter = filter;
			this.name = ClassNames.of(filter);
			this.forAll = patterns.contains("/*") || patterns.contains("*") || servlets.contains("*")
					|| servlets.contains(DispatcherServletAutoConfiguration.DEFAULT_DISPATCHER_SERVLET_BEAN_NAME);
			// Any other star, as in "/api/**", stands for itself, and so for no route.
			this.shapes = patterns.stream()
				.filter((pattern) -> !pattern.replaceFirst("^\\*\\.|/\\*$", "").contains("*"))
				.map((pattern) -> new PathShape(pattern.isEmpty() ? "/" : pathPattern(pattern), true))
				.toList();
			this.servlets = servlets.stream()
				.map((servlet) -> MatcherReader.part("<the servlet " + servlet + ">"))
				.toList();
		}

		Formula covers(PathShape route) {
			if (this.forAll || this.shapes.stream().anyMatch((shape) -> shape.covers(route))) {
				return Formula.TRUE;
			}
			return Simplifier.or(
					Stream
						.concat(this.servlets.stream(),
								this.shapes.stream()
									.filter((shape) -> shape.overlaps(route))
									.map((shape) -> MatcherReader.part(shape.pattern())))
						.toList());
		}

	}

}
