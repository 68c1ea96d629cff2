package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.internal.handlers.ServingClass.Known;
import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.Routes;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.MethodParameter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMethodMapping;

/**
 * The one table of guards. A handler that start-up has not seen is checked on first use,
 * so a miss never means "no rule".
 * <p>
 * A rule belongs to the controller's class. Where a bean's definition does not tell that
 * class, as behind a scoped proxy, the guard of the declared class is marked as
 * provisional, and each request looks up the guard of the object that serves it.
 */
public final class RuleTable implements ApplicationListener<ContextClosedEvent> {

	private static final Log logger = LogFactory.getLog(RuleTable.class);

	private final ApplicationContext root;

	private final GuardFactory factory;

	private final Map<Key, Guard> guards = new ConcurrentHashMap<>();

	private final Set<MethodParameter> named = ConcurrentHashMap.newKeySet();

	// Spares a request the search for its controller's class. Requests read it without a
	// lock, so it is replaced and never changed.
	private volatile Map<HandlerMethod, Registered> registered = new IdentityHashMap<>();

	public RuleTable(ApplicationContext root, GuardFactory factory) {
		this.root = root;
		this.factory = factory;
	}

	/**
	 * Returns the guard of a request's handler without making the target of a proxy,
	 * which may depend on what the application has yet to set up.
	 */
	public Guard guardAsDeclared(HandlerMethod handler, HttpServletRequest request) {
		Registered known = this.registered.get(origin(handler));
		return (known != null && known.beanClass == handler.getBean().getClass()) ? known.guard : guardFromDefinition(
				handler.createWithResolvedBean(), owner(handler, Dispatchers.context(request, this.root)));
	}

	/**
	 * Returns the guard of the object that a call would reach now. It may create the
	 * target of a scoped or lazy proxy.
	 */
	public Guard guardOfTarget(HandlerMethod handler, HttpServletRequest request) {
		Guard declared = guardAsDeclared(handler, request);
		if (!declared.provisional()) {
			return declared;
		}
		ConfigurableApplicationContext context = owner(handler, Dispatchers.context(request, this.root));
		ServingClass serving = ServingClass.now(handler.createWithResolvedBean().getBean());
		return guardOfClass(handler, context, serving.orAsDefined(context, origin(handler)));
	}

	/**
	 * Returns the guard of a handler that a servlet with this context serves. A lazy
	 * singleton is created if nothing else tells its class, so that the answer is the
	 * same before and after its first request.
	 */
	public Guard guardCreatingLazyBean(HandlerMethod handler, ApplicationContext servletContext) {
		ConfigurableApplicationContext context = owner(handler, servletContext);
		Guard guard = guardFromDefinition(handler, context);
		boolean lazy = guard.provisional() && handler.getBean() instanceof String name && context.containsBean(name)
				&& context.isSingleton(name);
		return lazy ? guardFromDefinition(handler.createWithResolvedBean(), context) : guard;
	}

	/**
	 * Returns the guard of a handler, from whichever context registered it. It creates no
	 * bean.
	 */
	public Guard guardWithoutCreatingBean(HandlerMethod handler) {
		return guardFromDefinition(handler, owner(handler, this.root));
	}

	private Guard guardFromDefinition(HandlerMethod handler, ConfigurableApplicationContext context) {
		ServingClass serving = ServingClass.of(context, handler).orAsDefined(context, origin(handler));
		Guard guard = guardOfClass(handler, context, serving);
		return (serving.known() != Known.ALWAYS) ? guard.asProvisional() : guard;
	}

	private Guard guardOfClass(HandlerMethod handler, ConfigurableApplicationContext context, ServingClass serving) {
		Key key = new Key(context, serving.type(), handler.getMethod());
		Guard guard = this.guards.get(key);
		if (guard == null) {
			HandlerScan scan = new HandlerScan();
			Guard created = create(locate(key, origin(handler)), scan);
			guard = Objects.requireNonNullElse(this.guards.putIfAbsent(key, created), created);
			if (guard == created && !scan.problems.isEmpty()) {
				logger.error("A handler that start-up did not see is closed. "
						+ new InvalidRulesException(scan.problems).getMessage());
			}
		}
		return guard;
	}

	private Guard create(Handler handler, HandlerScan scan) {
		Guard guard = this.factory.create(handler, scan);
		for (HandlerVariable variable : guard.variables().values()) {
			if (variable.isDeclared()) {
				this.named.add(handler.method().getMethodParameters()[variable.index()]);
			}
		}
		return guard;
	}

	public boolean isNamedByRule(MethodParameter parameter) {
		return this.named.contains(parameter);
	}

	private ConfigurableApplicationContext owner(HandlerMethod handler, ApplicationContext servletContext) {
		Registered known = this.registered.get(origin(handler));
		return (known != null) ? known.handler.context() : orRoot(servletContext);
	}

	/**
	 * The context of a standalone MockMvc has none of the application's beans.
	 */
	private ConfigurableApplicationContext orRoot(@Nullable ApplicationContext context) {
		return (ConfigurableApplicationContext) ((context instanceof ConfigurableApplicationContext) ? context
				: this.root);
	}

	private Handler locate(Key key, HandlerMethod handler) {
		Registered known = this.registered.get(handler);
		if (known != null) {
			return new Handler(key.context, key.controller, handler, known.handler.routes());
		}
		for (ApplicationContext context = key.context; context != null; context = context.getParent()) {
			List<Object> routes = new ArrayList<>();
			for (HandlerMapping mapping : Dispatcher
				.withNested(Dispatchers.localBeans(context, HandlerMapping.class))) {
				if (mapping instanceof AbstractHandlerMethodMapping<?> methods) {
					methods.getHandlerMethods().forEach((route, candidate) -> {
						if (origin(candidate) == handler) {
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
	public synchronized void register(AbstractHandlerMethodMapping<?> mapping, boolean intercepted, HandlerScan scan) {
		ConfigurableApplicationContext context = orRoot(mapping.getApplicationContext());

		Map<HandlerMethod, Known> certainty = new IdentityHashMap<>();
		Map<Key, List<Map.Entry<?, HandlerMethod>>> byKey = new HashMap<>();
		for (Map.Entry<?, HandlerMethod> route : mapping.getHandlerMethods().entrySet()) {
			ServingClass serving = ServingClass.of(context, route.getValue());
			certainty.put(route.getValue(), serving.known());
			byKey
				.computeIfAbsent(new Key(context, serving.type(), route.getValue().getMethod()),
						(key) -> new ArrayList<>(1))
				.add(route);
		}
		Map<HandlerMethod, Registered> next = new IdentityHashMap<>(this.registered);
		byKey.forEach((key, routes) -> {
			Handler handler = new Handler(key.context, key.controller, routes.get(0).getValue(),
					new ArrayList<>(routes.size()));
			routes.forEach((route) -> handler.routes().add(route.getKey()));
			Guard guard = create(handler, scan);
			this.guards.put(key, guard);
			scan.handlers.add(handler);
			boolean certain = true;
			for (Map.Entry<?, HandlerMethod> route : routes) {
				Known known = certainty.get(route.getValue());
				certain &= known == Known.ALWAYS;
				next.put(origin(route.getValue()),
						new Registered(handler, beanClass(key, route.getValue(), known == Known.ALWAYS), guard));
				if (intercepted && known == Known.NEVER) {
					logger.warn(LogText.of(handler.name() + " (" + Routes.describe(List.of(route.getKey())) + ")")
							+ " is behind an opaque proxy, so a rule on the class of its target would not be seen; "
							+ "make the proxy transparent, or declare the bean as a final class");
				}
			}
			if (this.factory.lists(guard)) {
				scan.withoutRule.put(handler, certain ? "" : ", as its bean is declared");
			}
			if (!intercepted && (guard.rule() != null || guard.closed() != null)) {
				scan.problems.add(new Problem(handler.describe(), (guard.rule() != null) ? guard.rule().text() : "",
						"its handler mapping (" + mapping.getClass().getName()
								+ ") lacks the interceptor, so nothing would guard it; "
								+ "let the mapping detect MappedInterceptor beans, in this context or a child of it"));
			}
		});
		this.registered = next;
	}

	/**
	 * Returns the class by which a request can recognize the bean and reuse this guard,
	 * or null if there is none. One proxy class can stand before different targets, so it
	 * counts only if the proxy exists already and its target cannot change.
	 */
	private static @Nullable Class<?> beanClass(Key key, HandlerMethod handler, boolean certain) {
		Object bean = (handler.getBean() instanceof String name)
				? BeanTypes.existing(key.context.getBeanFactory(), name) : handler.getBean();
		if (bean != null) {
			return certain ? bean.getClass() : null;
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
			next.values().removeIf((known) -> known.handler.context() == event.getApplicationContext());
			this.registered = next;
			this.guards.keySet().removeIf((key) -> key.context == event.getApplicationContext());
		}
	}

	private record Registered(Handler handler, @Nullable Class<?> beanClass, Guard guard) {
	}

	private record Key(ConfigurableApplicationContext context, Class<?> controller, Method method) {
	}

}
