package io.github.authorizerequest.internal.mvc;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.expression.InvalidRulesException;
import io.github.authorizerequest.internal.expression.Problem;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMethodMapping;

/**
 * The one table of guards. A handler that start-up has not seen is checked on first use,
 * so a miss never means "no rule".
 */
public final class RuleTable implements ApplicationListener<ContextClosedEvent> {

	private static final Log logger = LogFactory.getLog(RuleTable.class);

	private final ApplicationContext root;

	private final GuardFactory factory;

	private final Map<Key, Guard> guards = new ConcurrentHashMap<>();

	// A short cut from the instance that a mapping registered. It is replaced, never
	// changed.
	private volatile Map<HandlerMethod, Registered> registered = new IdentityHashMap<>();

	public RuleTable(ApplicationContext root, GuardFactory factory) {
		this.root = root;
		this.factory = factory;
	}

	Guard guard(HandlerMethod handler, HttpServletRequest request) {
		Registered known = this.registered.get(origin(handler));
		if (known != null && known.beanClass == handler.getBean().getClass()) {
			return known.guard;
		}
		return guard(handler, Dispatchers.context(request, this.root));
	}

	/**
	 * Returns the guard of a handler that a servlet with this context serves.
	 */
	public Guard guard(HandlerMethod handler, ApplicationContext servletContext) {
		Registered known = this.registered.get(origin(handler));
		Key key = Key.of((known != null) ? known.context : servletContext, handler);
		Guard guard = this.guards.get(key);
		if (guard == null) {
			Survey survey = new Survey();
			guard = this.factory.create(locate(key, handler), survey);
			if (this.guards.putIfAbsent(key, guard) == null && !survey.problems.isEmpty()) {
				logger.error("A handler that start-up did not see is closed. "
						+ new InvalidRulesException(survey.problems).getMessage());
			}
		}
		return guard;
	}

	/**
	 * Returns the guard of a handler, from whichever context registered it.
	 */
	public Guard guard(HandlerMethod handler) {
		return guard(handler, this.root);
	}

	private static Handler locate(Key key, HandlerMethod handler) {
		for (ApplicationContext context = key.context; context != null; context = context.getParent()) {
			List<Object> routes = new ArrayList<>();
			for (HandlerMapping mapping : Dispatcher
				.withNested(context.getBeansOfType(HandlerMapping.class, true, false).values())) {
				if (mapping instanceof AbstractHandlerMethodMapping<?> methods) {
					methods.getHandlerMethods().forEach((route, candidate) -> {
						if (origin(candidate) == origin(handler)) {
							routes.add(route);
						}
					});
				}
			}
			if (!routes.isEmpty()) {
				return new Handler((ConfigurableApplicationContext) context, key.controller, handler, routes);
			}
		}
		return new Handler(key.context, key.controller, handler, List.of());
	}

	/**
	 * Adds the handlers of a mapping.
	 */
	synchronized void register(AbstractHandlerMethodMapping<?> mapping, Survey survey) {
		ApplicationContext context = Objects.requireNonNullElse(mapping.getApplicationContext(), this.root);
		boolean intercepted = AuthorizeRequestInterceptor.isIn(mapping.getAdaptedInterceptors());
		Map<Key, List<Map.Entry<?, HandlerMethod>>> byKey = new HashMap<>();
		for (Map.Entry<?, HandlerMethod> route : mapping.getHandlerMethods().entrySet()) {
			byKey.computeIfAbsent(Key.of(context, route.getValue()), (key) -> new ArrayList<>(1)).add(route);
		}
		Map<HandlerMethod, Registered> next = new IdentityHashMap<>(this.registered);
		byKey.forEach((key, routes) -> {
			Handler handler = new Handler(key.context, key.controller, routes.get(0).getValue(),
					new ArrayList<>(routes.size()));
			routes.forEach((route) -> handler.routes().add(route.getKey()));
			Guard guard = this.factory.create(handler, survey);
			this.guards.put(key, guard);
			routes.forEach((route) -> next.put(origin(route.getValue()),
					new Registered(key.context, beanClass(key, route.getValue()), guard)));
			if (guard.lacksRule()) {
				survey.withoutRule.add(handler.describe());
			}
			if (!intercepted && (guard.rule() != null || guard.closed() != null)) {
				survey.problems.add(new Problem(handler.describe(), (guard.rule() != null) ? guard.rule().text() : "",
						"its handler mapping (" + mapping.getClass().getName()
								+ ") lacks the interceptor, so nothing would guard it; "
								+ "let the mapping detect MappedInterceptor beans, in this context or a child of it"));
			}
		});
		this.registered = next;
	}

	/**
	 * The class of the very object that the guard was made for. Where that object does
	 * not exist yet, a proxy's class says nothing about what will be behind it.
	 */
	private static @Nullable Class<?> beanClass(Key key, HandlerMethod handler) {
		Object bean = (handler.getBean() instanceof String name)
				? BeanTypes.existing(key.context.getBeanFactory(), name) : handler.getBean();
		if (bean != null) {
			return bean.getClass();
		}
		return Proxy.isProxyClass(key.controller) ? null : key.controller;
	}

	private static HandlerMethod origin(HandlerMethod handler) {
		HandlerMethod from = handler.getResolvedFromHandlerMethod();
		return (from != null) ? origin(from) : handler;
	}

	@Override
	public synchronized void onApplicationEvent(ContextClosedEvent event) {
		// The root still serves requests while it shuts down.
		if (event.getApplicationContext() != this.root) {
			Map<HandlerMethod, Registered> next = new IdentityHashMap<>(this.registered);
			next.values().removeIf((known) -> known.context == event.getApplicationContext());
			this.registered = next;
			this.guards.keySet().removeIf((key) -> key.context == event.getApplicationContext());
		}
	}

	private record Registered(ApplicationContext context, @Nullable Class<?> beanClass, Guard guard) {
	}

	private record Key(ConfigurableApplicationContext context, Class<?> controller, Method method) {

		static Key of(ApplicationContext context, HandlerMethod handler) {
			ConfigurableApplicationContext owner = (ConfigurableApplicationContext) context;
			Class<?> controller = (handler.getBean() instanceof String name)
					? BeanTypes.behind(owner.getBeanFactory(), name) : BeanTypes.behind(handler.getBean());
			return new Key(owner, (controller != null) ? controller : handler.getBeanType(), handler.getMethod());
		}

	}

}
