package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.HandlerAdapters;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Knows whether a servlet will ask our adapter, and gives the application's adapters our
 * argument resolver.
 */
public final class ServletAdapters implements SmartInitializingSingleton, SmartApplicationListener {

	// A servlet keeps its adapters to itself, but tells its subclasses which it would
	// ask.
	private static final Method GET_ADAPTER = Objects
		.requireNonNull(ReflectionUtils.findMethod(DispatcherServlet.class, "getHandlerAdapter", Object.class));

	static {
		ReflectionUtils.makeAccessible(GET_ADAPTER);
	}

	private final ApplicationContext root;

	private final Dispatchers dispatchers;

	private final Decisions decisions;

	private final Supplier<HandlerAdapters> ofRoot;

	private final Map<ApplicationContext, HandlerAdapters> ofOthers = new ConcurrentReferenceHashMap<>();

	public ServletAdapters(ApplicationContext root, Dispatchers dispatchers, Decisions decisions) {
		this.decisions = decisions;
		this.root = root;
		this.dispatchers = dispatchers;
		this.ofRoot = SingletonSupplier.of(() -> HandlerAdapters.of(root));
	}

	boolean willAskOurs(HttpServletRequest request, Object handler) {
		// A filter or a handler may run a mapping's chain itself, as for a batch.
		if (request.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE) == null
				|| (request.getDispatcherType() == DispatcherType.REQUEST && HandlerAdapters.haveBegun(request))) {
			return false;
		}
		if ("".equals(request.getHttpServletMapping().getServletName())) {
			// MockMvc names no servlet, and its servlet asks the context's beans.
			return of(request).oursIsFirst();
		}
		Dispatcher dispatcher = this.dispatchers.serving(request);
		DispatcherServlet servlet = (dispatcher != null) ? dispatcher.servlet() : null;
		return servlet != null && servlet.getWebApplicationContext() == Dispatchers.context(request, this.root)
				&& ReflectionUtils.invokeMethod(GET_ADAPTER, servlet, handler) instanceof HandlerAdapters.Delegating;
	}

	HandlerAdapter calling(HttpServletRequest request, Object handler) throws ServletException {
		HandlerAdapter adapter = of(request).calling(handler);
		if (adapter == null) {
			throw new ServletException("No HandlerAdapter bean supports " + handler);
		}
		return adapter;
	}

	private HandlerAdapters of(HttpServletRequest request) {
		ApplicationContext context = Dispatchers.context(request, this.root);
		return (context == this.root) ? this.ofRoot.get() : this.ofOthers.computeIfAbsent(context, HandlerAdapters::of);
	}

	@Override
	public void afterSingletonsInstantiated() {
		install(this.root);
	}

	@Override
	public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
		return ApplicationContextEvent.class.isAssignableFrom(type)
				|| AvailabilityChangeEvent.class.isAssignableFrom(type);
	}

	@Override
	public void onApplicationEvent(ApplicationEvent event) {
		if (event instanceof ApplicationContextEvent change) {
			this.ofOthers.remove(change.getApplicationContext());
		}
		if (event instanceof ContextRefreshedEvent refreshed) {
			install(refreshed.getApplicationContext());
		}
		// Listeners and runners of the application's may have put a resolver before ours.
		if (event instanceof AvailabilityChangeEvent<?> change
				&& change.getState() == ReadinessState.ACCEPTING_TRAFFIC) {
			install(this.root);
		}
	}

	// The resolver must be in place before the first request.
	@Override
	public boolean supportsAsyncExecution() {
		return false;
	}

	public void install(ApplicationContext context) {
		BeanFactoryUtils.beansOfTypeIncludingAncestors(context, RequestMappingHandlerAdapter.class, true, false)
			.values()
			.forEach((adapter) -> AuthorizeRequestArgumentResolver.install(adapter, this.decisions));
	}

}
