package io.github.authorizerequest.internal.mvc;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;

/**
 * The application's servlets: which are dispatchers, and which one serves a request.
 */
public final class Dispatchers implements DisposableBean {

	private final WebApplicationContext root;

	private final Supplier<List<ServletRegistrationBean<?>>> registrations = SingletonSupplier
		.of(this::findRegistrations);

	private final Supplier<List<Dispatcher>> all = SingletonSupplier.of(this::findDispatchers);

	private final List<DispatcherServlet> startedEarly = new ArrayList<>();

	public Dispatchers(WebApplicationContext root) {
		this.root = root;
	}

	public List<Dispatcher> all() {
		return this.all.get();
	}

	@Nullable ServletContext servletContext() {
		return this.root.getServletContext();
	}

	private List<ServletRegistrationBean<?>> findRegistrations() {
		List<ServletRegistrationBean<?>> found = new ArrayList<>();
		for (ServletContextInitializer initializer : new ServletContextInitializerBeans(
				(ListableBeanFactory) this.root.getAutowireCapableBeanFactory())) {
			if (initializer instanceof ServletRegistrationBean<?> registration && registration.isEnabled()) {
				found.add(registration);
			}
		}
		return found;
	}

	private List<Dispatcher> findDispatchers() {
		List<Dispatcher> found = new ArrayList<>();
		for (ServletRegistrationBean<?> registration : this.registrations.get()) {
			if (registration.getServlet() instanceof DispatcherServlet servlet) {
				found.add(new Dispatcher(registration.getServletName(), patterns(registration), servlet, this.root));
			}
		}
		return found.isEmpty() ? List.of(new Dispatcher("", List.of("/"), null, this.root)) : found;
	}

	private static Collection<String> patterns(ServletRegistrationBean<?> registration) {
		return registration.getUrlMappings().isEmpty() ? List.of("/*") : registration.getUrlMappings();
	}

	/**
	 * Starts the servlets that have a context of their own. The server would wait for
	 * their first request, and so would the mistakes in their rules.
	 */
	void startChildContexts() {
		ServletContext servletContext = servletContext();
		for (ServletRegistrationBean<?> registration : this.registrations.get()) {
			if (servletContext != null && registration.getServlet() instanceof DispatcherServlet servlet
					&& servlet.getWebApplicationContext() != this.root && servlet.getHandlerMappings() == null) {
				if (servlet.getWebApplicationContext() instanceof ConfigurableApplicationContext child
						&& !child.isActive() && child.getParent() == null) {
					child.setParent(this.root);
				}
				try {
					servlet.init(new Config(registration, servletContext));
					this.startedEarly.add(servlet);
				}
				catch (ServletException ex) {
					throw new IllegalStateException("The servlet " + registration.getServletName()
							+ " did not start, so its rules cannot be checked", ex);
				}
			}
		}
	}

	@Override
	public void destroy() {
		this.startedEarly.forEach(DispatcherServlet::destroy);
	}

	@Nullable Dispatcher serving(HttpServletRequest request) {
		HttpServletMapping mapping = (request
			.getAttribute(RequestDispatcher.INCLUDE_MAPPING) instanceof HttpServletMapping included) ? included
					: request.getHttpServletMapping();
		String name = mapping.getServletName();
		// A management server has a servlet of the same name, in another servlet context.
		if (!"".equals(name) && request.getServletContext() != servletContext()) {
			return null;
		}
		for (Dispatcher dispatcher : all()) {
			// MockMvc names no servlet, and dispatches in the root context.
			if (dispatcher.name().equals(name) || ("".equals(name) && dispatcher.context() == this.root)) {
				return dispatcher;
			}
		}
		return null;
	}

	/**
	 * Chooses the servlet for a decoded path as a server does.
	 */
	ServletMatch match(String path) {
		Stream<ServletMatch> others = this.registrations.get()
			.stream()
			.flatMap((registration) -> patterns(registration).stream()
				.map((pattern) -> new ServletMatch(registration.getServletName(), pattern, path)));
		return others.filter(ServletMatch::matches)
			.min(ServletMatch.PRECEDENCE)
			.orElseGet(() -> new ServletMatch(this.registrations.get().isEmpty() ? "" : "default", "/", path));
	}

	/**
	 * The context of the servlet that is handling a request.
	 */
	static ApplicationContext context(HttpServletRequest request, ApplicationContext fallback) {
		return (request
			.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE) instanceof ApplicationContext context)
					? context : fallback;
	}

	/**
	 * Finds strategies as a {@link DispatcherServlet} does.
	 */
	static <T> List<T> beansInOrder(ApplicationContext context, Class<T> type) {
		List<T> beans = new ArrayList<>(
				BeanFactoryUtils.beansOfTypeIncludingAncestors(context, type, true, false).values());
		AnnotationAwareOrderComparator.sort(beans);
		return beans;
	}

	private record Config(ServletRegistrationBean<?> registration,
			ServletContext getServletContext) implements ServletConfig {

		@Override
		public String getServletName() {
			return this.registration.getServletName();
		}

		@Override
		public @Nullable String getInitParameter(String name) {
			return this.registration.getInitParameters().get(name);
		}

		@Override
		public Enumeration<String> getInitParameterNames() {
			return Collections.enumeration(this.registration.getInitParameters().keySet());
		}

	}

}
