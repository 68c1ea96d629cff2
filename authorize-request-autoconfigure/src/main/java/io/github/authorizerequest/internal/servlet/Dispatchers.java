package io.github.authorizerequest.internal.servlet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.language.InvalidRulesException;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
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
import org.springframework.util.ClassUtils;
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

	private final Supplier<List<Dispatcher>> known = SingletonSupplier.of(this::findDispatchers);

	private final ServletStarter starter;

	private volatile Map<String, Collection<String>> added = Map.of();

	private volatile Runnable earlyStart = () -> {
	};

	public Dispatchers(WebApplicationContext root) {
		this.root = root;
		this.starter = new ServletStarter(root);
	}

	/**
	 * Sets what {@link #startEarly} does, once the servlets can be started.
	 */
	public void setEarlyStart(Runnable start) {
		this.earlyStart = start;
	}

	/**
	 * Starts and checks the servlets that would otherwise wait for the end of start-up,
	 * for someone who needs their handlers now. It does nothing while the root context is
	 * still being refreshed.
	 * @throws InvalidRulesException if a rule in such a servlet cannot be enforced
	 */
	public void startEarly() {
		this.earlyStart.run();
	}

	/**
	 * The dispatchers whose handlers are known: one with a context of its own is left out
	 * until it has started.
	 */
	public List<Dispatcher> ready() {
		return this.known.get().stream().filter(this::isReady).toList();
	}

	/**
	 * The class of each servlet whose handlers are not known, by its URL patterns.
	 */
	public Map<String, String> others() {
		Set<String> known = ready().stream().map(Dispatcher::name).collect(Collectors.toSet());
		Map<String, String> others = new TreeMap<>();
		for (ServletRegistrationBean<?> bean : this.registrations.get()) {
			if (known.add(bean.getServletName())) {
				patterns(bean).forEach((pattern) -> others.put(pattern,
						Objects.requireNonNull(bean.getServlet()).getClass().getName()));
			}
		}
		ServletContext server = servletContext();
		for (ServletRegistration servlet : (server != null) ? server.getServletRegistrations().values()
				: List.<ServletRegistration>of()) {
			if (known.add(servlet.getName())) {
				servlet.getMappings().forEach((pattern) -> others.put(pattern, String.valueOf(servlet.getClassName())));
			}
		}
		return others;
	}

	private boolean isReady(Dispatcher dispatcher) {
		DispatcherServlet servlet = dispatcher.servlet();
		return servlet == null || servlet.getWebApplicationContext() == this.root
				|| (servlet.getHandlerMappings() != null
						&& !(dispatcher.context() instanceof ConfigurableApplicationContext own && !own.isActive()));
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
		return new CopyOnWriteArrayList<>(
				found.isEmpty() ? List.of(new Dispatcher("", List.of("/"), null, this.root)) : found);
	}

	/**
	 * The URL patterns, by name, of dispatchers that were given to the server directly,
	 * as by {@code ServletContext#addServlet}.
	 */
	private Map<String, Collection<String>> findAdded() {
		Map<String, Collection<String>> found = new LinkedHashMap<>();
		ServletContext servletContext = servletContext();
		if (servletContext != null) {
			for (ServletRegistration servlet : servletContext.getServletRegistrations().values()) {
				String type = servlet.getClassName();
				ClassLoader loader = this.root.getClassLoader();
				if (type != null && ClassUtils.isPresent(type, loader)
						&& DispatcherServlet.class.isAssignableFrom(ClassUtils.resolveClassName(type, loader))) {
					found.put(servlet.getName(), servlet.getMappings());
				}
			}
		}
		this.registrations.get().forEach((registration) -> found.remove(registration.getServletName()));
		return found;
	}

	private static Collection<String> patterns(ServletRegistrationBean<?> registration) {
		return registration.getUrlMappings().isEmpty() ? List.of("/*") : registration.getUrlMappings();
	}

	/**
	 * Asks the server for its servlets, which it has only once all initializers have run.
	 * @return whether any is yet to start
	 */
	public boolean findUnstarted() {
		this.added = findAdded();
		return !this.added.isEmpty() || !this.known.get().stream().allMatch(this::isReady);
	}

	/**
	 * Starts the servlets that may have a context of their own.
	 * @return the names of added servlets that the interceptor is not known to reach
	 */
	public List<String> startAll() {
		List<String> unreached = new ArrayList<>();
		ServletContext servletContext = servletContext();
		if (servletContext == null) {
			return unreached;
		}
		for (ServletRegistrationBean<?> registration : this.registrations.get()) {
			if (registration.getServlet() instanceof DispatcherServlet servlet
					&& servlet.getWebApplicationContext() != this.root && servlet.getHandlerMappings() == null) {
				this.starter.start(servletContext, registration, servlet);
			}
		}
		this.added.forEach((name, patterns) -> {
			Dispatcher dispatcher = new Dispatcher(name, patterns, this.starter.start(servletContext, name), this.root);
			if (dispatcher.servlet() != null && descendsFromRoot(dispatcher.context())) {
				this.known.get().add(dispatcher);
				this.known.get().removeIf((standIn) -> standIn.servlet() == null);
			}
			else if (dispatcher.servlet() == null || !hasOwnStarter(dispatcher.context())) {
				unreached.add(name);
			}
		});
		return unreached;
	}

	/**
	 * Whether a context has the library's beans itself, and so checks and guards its own
	 * handlers.
	 */
	public static boolean hasOwnStarter(ApplicationContext context) {
		return context.getBeanNamesForType(Dispatchers.class, true, false).length > 0;
	}

	private boolean descendsFromRoot(@Nullable ApplicationContext context) {
		return context != null && (context == this.root || descendsFromRoot(context.getParent()));
	}

	@Override
	public void destroy() {
		this.starter.destroy();
	}

	public @Nullable Dispatcher serving(HttpServletRequest request) {
		HttpServletMapping mapping = (request
			.getAttribute(RequestDispatcher.INCLUDE_MAPPING) instanceof HttpServletMapping included) ? included
					: request.getHttpServletMapping();
		String name = mapping.getServletName();
		// A management server has a servlet of the same name, in another servlet context.
		if (!"".equals(name) && request.getServletContext() != servletContext()) {
			return null;
		}
		// The server starts a servlet for a real request, but not for a link.
		if (request instanceof StandInRequest && (this.added.containsKey(name)
				|| this.known.get().stream().anyMatch((each) -> each.name().equals(name) && !isReady(each)))) {
			startEarly();
		}
		for (Dispatcher dispatcher : this.known.get()) {
			// MockMvc names no servlet, and dispatches in the root context.
			if ((dispatcher.name().equals(name) || ("".equals(name) && dispatcher.context() == this.root))
					&& isReady(dispatcher)) {
				return dispatcher;
			}
		}
		return null;
	}

	/**
	 * Chooses the servlet for a decoded path as a server does.
	 */
	ServletMatch match(String path) {
		Map<String, Collection<String>> servlets = new LinkedHashMap<>(this.added);
		this.registrations.get().forEach((each) -> servlets.put(each.getServletName(), patterns(each)));
		return servlets.entrySet()
			.stream()
			.flatMap(
					(each) -> each.getValue().stream().map((pattern) -> new ServletMatch(each.getKey(), pattern, path)))
			.filter(ServletMatch::matches)
			.min(ServletMatch.PRECEDENCE)
			.orElseGet(() -> new ServletMatch(this.registrations.get().isEmpty() ? "" : "default", "/", path));
	}

	/**
	 * The context of the servlet that is handling a request.
	 */
	public static ApplicationContext context(HttpServletRequest request, ApplicationContext fallback) {
		return (request
			.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE) instanceof ApplicationContext context)
					? context : fallback;
	}

	/**
	 * Finds a context's own beans of a type. It creates neither a parent's bean, nor a
	 * factory bean to learn what that makes.
	 */
	public static <T> Collection<T> localBeans(ApplicationContext context, Class<T> type) {
		return context.getBeansOfType(type, true, false).values();
	}

	/**
	 * Finds strategies as a {@link DispatcherServlet} does.
	 */
	public static <T> List<T> beansInOrder(ApplicationContext context, Class<T> type) {
		List<T> beans = new ArrayList<>(
				BeanFactoryUtils.beansOfTypeIncludingAncestors(context, type, true, false).values());
		AnnotationAwareOrderComparator.sort(beans);
		return beans;
	}

}
