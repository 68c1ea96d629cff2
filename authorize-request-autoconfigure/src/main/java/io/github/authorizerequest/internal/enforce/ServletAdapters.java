package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Method;

import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Knows whether a servlet will ask our adapter, and which adapter it would ask otherwise.
 * It also gives the application's adapters our argument resolver.
 */
public final class ServletAdapters implements SmartInitializingSingleton, SmartApplicationListener {

	// A servlet does not show its adapters, but this protected method tells which one it
	// would ask.
	private static final Method GET_ADAPTER = HandlerAdapters.protectedMethod(DispatcherServlet.class,
			"getHandlerAdapter", Object.class);

	private final ApplicationContext root;

	private final Dispatchers dispatchers;

	private final RuleTable table;

	private final PerContext<HandlerAdapters> adapters;

	public ServletAdapters(ApplicationContext root, Dispatchers dispatchers, RuleTable table) {
		this.root = root;
		this.dispatchers = dispatchers;
		this.table = table;
		this.adapters = new PerContext<>(root, HandlerAdapters::of);
	}

	boolean willAskOurs(HttpServletRequest request, Object handler) {
		// A filter or a handler may run a mapping's chain itself, as for a batch.
		if (request.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE) == null
				|| (request.getDispatcherType() == DispatcherType.REQUEST && HandlerAdapters.haveBegun(request))) {
			return false;
		}
		if ("".equals(request.getHttpServletMapping().getServletName())) {
			// MockMvc names no servlet, and its servlet asks the context's beans.
			return this.adapters.of(request).oursIsFirst();
		}
		Dispatcher dispatcher = this.dispatchers.serving(request);
		DispatcherServlet servlet = (dispatcher != null) ? dispatcher.servlet() : null;
		return servlet != null && servlet.getWebApplicationContext() == Dispatchers.context(request, this.root)
				&& ReflectionUtils.invokeMethod(GET_ADAPTER, servlet, handler) instanceof HandlerAdapters.Delegating;
	}

	HandlerAdapter calling(HttpServletRequest request, Object handler) throws ServletException {
		HandlerAdapter adapter = this.adapters.of(request).calling(handler);
		if (adapter == null) {
			throw new ServletException("No HandlerAdapter bean supports " + handler);
		}
		return adapter;
	}

	@Override
	public void afterSingletonsInstantiated() {
		for (ApplicationContext context = this.root; context != null; context = context.getParent()) {
			install(context);
		}
	}

	@Override
	public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
		return ApplicationContextEvent.class.isAssignableFrom(type)
				|| AvailabilityChangeEvent.class.isAssignableFrom(type);
	}

	@Override
	public void onApplicationEvent(ApplicationEvent event) {
		if (event instanceof ApplicationContextEvent change) {
			this.adapters.forget(change.getApplicationContext());
		}
		if (event instanceof ContextRefreshedEvent refreshed) {
			install(refreshed.getApplicationContext());
		}
		// Listeners and runners of the application's may have put a resolver before ours.
		if (event instanceof AvailabilityChangeEvent<?> change && event.getSource() == this.root
				&& change.getState() == ReadinessState.ACCEPTING_TRAFFIC) {
			install(this.root);
		}
	}

	// The resolver must be in place before the first request.
	@Override
	public boolean supportsAsyncExecution() {
		return false;
	}

	/**
	 * Gives our resolver to a context's own adapters. A child context, such as an
	 * OpenFeign client's, may start while its parent is creating a bean, so the parent's
	 * are left alone.
	 */
	public void install(ApplicationContext context) {
		Dispatchers.localBeans(context, RequestMappingHandlerAdapter.class)
			.forEach((adapter) -> AuthorizeRequestArgumentResolver.install(adapter, this.table));
	}

}
