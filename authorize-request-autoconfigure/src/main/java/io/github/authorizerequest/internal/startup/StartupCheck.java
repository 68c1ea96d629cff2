package io.github.authorizerequest.internal.startup;

import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

import io.github.authorizerequest.internal.enforce.AuthorizeRequestInterceptor;
import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.handlers.HandlerScan;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.servlet.Dispatcher;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.url.UrlRuleFactory;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMethodMapping;

/**
 * Fills the table before the server takes requests, and stops start-up with all that is
 * wrong. A servlet with a context of its own is started and checked when
 * {@link ServletSchedule} says. A child context that starts later is checked when it
 * does.
 */
public final class StartupCheck
		implements SmartInitializingSingleton, ApplicationListener<ContextRefreshedEvent>, Ordered {

	private static final Log logger = LogFactory.getLog(StartupCheck.class);

	private final ConfigurableApplicationContext root;

	private final RuleTable table;

	private final Dispatchers dispatchers;

	private final UrlRuleFactory urlRules;

	private final RuleAuthorizer authorizer;

	private final HandlerReport report;

	private final boolean enforcing;

	/** The contexts that are yet to be checked in full. It is also the lock. */
	private final Set<ConfigurableApplicationContext> waiting = new LinkedHashSet<>();

	private final Set<AnnotatedElement> served = new HashSet<>();

	private final Set<HandlerMapping> checked = Collections.newSetFromMap(new WeakHashMap<>());

	/**
	 * The problems of child contexts that failed before the last check could see them.
	 */
	private final List<Problem> early = new ArrayList<>();

	private volatile boolean allServletsStarted;

	public StartupCheck(ConfigurableApplicationContext root, RuleTable table, Dispatchers dispatchers,
			UrlRuleFactory urlRules, RuleAuthorizer authorizer, HandlerReport report, boolean enforcing) {
		this.root = root;
		this.table = table;
		this.dispatchers = dispatchers;
		this.urlRules = urlRules;
		this.authorizer = authorizer;
		this.report = report;
		this.enforcing = enforcing;
	}

	@Override
	public void afterSingletonsInstantiated() {
		// Under lazy initialization, the chains have not yet asked for their rules.
		Dispatchers.localBeans(this.root, SecurityFilterChain.class);
		synchronized (this.waiting) {
			for (ApplicationContext context = this.root; context instanceof ConfigurableApplicationContext each; context = context
				.getParent()) {
				if (each == this.root || !Dispatchers.hasOwnStarter(each)) {
					this.waiting.add(each);
				}
			}
			this.allServletsStarted = !this.dispatchers.findUnstarted();
			check(this.urlRules.start());
		}
	}

	@Override
	public void onApplicationEvent(ContextRefreshedEvent event) {
		if (event.getApplicationContext() == this.root) {
			if (!this.allServletsStarted) {
				ServletSchedule schedule = new ServletSchedule(this.root, this::startServlets);
				this.dispatchers.setEarlyStart(schedule::startNow);
				if (this.enforcing) {
					schedule.startLast();
				}
			}
		}
		else if (event.getApplicationContext() instanceof ConfigurableApplicationContext child
				&& !Dispatchers.hasOwnStarter(child)) {
			synchronized (this.waiting) {
				this.waiting.add(child);
				if (this.allServletsStarted) {
					check(List.of());
				}
				else if (this.enforcing && this.waiting.contains(this.root)) {
					checkEarly(child);
				}
			}
		}
	}

	// The application's own listeners may ask for the access map.
	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

	// A refusal on another thread would stop nothing.
	@Override
	public boolean supportsAsyncExecution() {
		return false;
	}

	/**
	 * A request can start a servlet while the application's runners are still running.
	 * Its handlers are checked on first use. Methods that another library calls, such as
	 * those of messaging, have no such moment, so they are checked here.
	 */
	private void checkEarly(ConfigurableApplicationContext child) {
		HandlerScan scan = new HandlerScan();
		StrayAnnotations.checkNonHttp(child, scan);
		if (!scan.problems.isEmpty()) {
			// The context is now closed, so the later check would not see it.
			this.early.addAll(scan.problems);
			throw new InvalidRulesException(scan.problems);
		}
	}

	private void startServlets() {
		// Not under the lock: a request may be starting the same servlet, and needs it.
		for (String name : this.dispatchers.startAll()) {
			if (this.enforcing) {
				logger.warn("@AuthorizeRequest rules may not be enforced in the servlet '" + LogText.of(name)
						+ "': they are only if its context is the application's or a child of it, and start-up could not "
						+ "confirm that. Register the servlet with a ServletRegistrationBean, and let it refresh its context.");
			}
		}
		synchronized (this.waiting) {
			this.allServletsStarted = true;
			check(this.early);
		}
	}

	private void check(List<Problem> known) {
		List<ConfigurableApplicationContext> contexts = this.waiting.stream()
			.filter(ConfigurableApplicationContext::isActive)
			.toList();
		// A servlet that is yet to start may serve any context's controllers, so until
		// then no rule counts as stray.
		if (this.allServletsStarted) {
			this.waiting.clear();
		}
		Set<HandlerMapping> mappings = uncheckedMappings(contexts);
		HandlerScan scan = new HandlerScan();
		for (HandlerMapping mapping : mappings) {
			if (mapping instanceof AbstractHandlerMethodMapping<?> methods) {
				this.table.register(methods, isIntercepted(methods), scan);
			}
		}
		this.report.warnOfUnenforced(scan.handlers);
		List<Problem> problems = new ArrayList<>(known);
		Collection<String> withoutRule = List.of();
		if (this.enforcing) {
			this.served.addAll(scan.served);
			scan.served.addAll(this.served);
			if (this.allServletsStarted) {
				contexts.forEach((context) -> StrayAnnotations.check(context, scan));
			}
			else {
				contexts.forEach((context) -> StrayAnnotations.checkNonHttp(context, scan));
			}
			this.report.warnOfUnusedDenialHandlers(scan.withRule);
			this.report.warnOfOpenAlwaysRules(scan.withAlwaysRulesAlone);
			withoutRule = this.report.refuseOrList(scan, mappings);
			mappings.stream().filter(StartupCheck::isHandWritten).forEach(StartupCheck::warnOfLateRules);
			problems.addAll(scan.problems);
		}
		if (!problems.isEmpty() || !withoutRule.isEmpty()) {
			throw new InvalidRulesException(problems, withoutRule);
		}
		if (this.enforcing && !scan.withRule.isEmpty()) {
			this.authorizer.start();
		}
		this.checked.addAll(mappings);
	}

	private Set<HandlerMapping> uncheckedMappings(List<ConfigurableApplicationContext> contexts) {
		Set<HandlerMapping> mappings = new LinkedHashSet<>();
		// A child context may start while the root is creating a bean, and looking for
		// the root's mappings then would create them from half-made parts.
		if (contexts.contains(this.root)) {
			this.dispatchers.ready().forEach((dispatcher) -> mappings.addAll(dispatcher.mappings()));
		}
		contexts.forEach((context) -> mappings
			.addAll(Dispatcher.withNested(Dispatchers.localBeans(context, HandlerMapping.class))));
		mappings.removeAll(this.checked);
		return mappings;
	}

	/**
	 * Whether a mapping may return a controller method without the interceptor. One that
	 * lists its methods is checked against the table, and Spring's own bare mappings only
	 * pass a request on.
	 */
	private static boolean isHandWritten(HandlerMapping mapping) {
		return !(mapping instanceof AbstractHandlerMethodMapping)
				&& !BeanTypes.isSprings(AopProxyUtils.ultimateTargetClass(mapping)) && !isIntercepted(mapping);
	}

	private static boolean isIntercepted(HandlerMapping mapping) {
		return mapping instanceof AbstractHandlerMapping detecting
				&& AuthorizeRequestInterceptor.isIn(detecting.getAdaptedInterceptors());
	}

	private static void warnOfLateRules(HandlerMapping mapping) {
		logger.warn("The rule of a controller method that the handler mapping " + mapping.getClass().getName()
				+ " returns is decided only after its interceptors, and not at all in a servlet with "
				+ "detectAllHandlerAdapters off. Let it extend AbstractHandlerMapping and detect MappedInterceptor beans.");
	}

}
