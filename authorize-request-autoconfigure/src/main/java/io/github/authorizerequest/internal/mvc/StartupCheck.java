package io.github.authorizerequest.internal.mvc;

import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.expression.InvalidRulesException;
import io.github.authorizerequest.internal.expression.LogText;
import io.github.authorizerequest.internal.expression.Problem;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMethodMapping;

/**
 * Fills the table before the server takes requests, and stops start-up with all that is
 * wrong. A child context that starts later is checked when it does.
 */
public final class StartupCheck implements SmartInitializingSingleton, ApplicationListener<ContextRefreshedEvent> {

	private static final Log logger = LogFactory.getLog(StartupCheck.class);

	private final ConfigurableApplicationContext root;

	private final RuleTable table;

	private final Dispatchers dispatchers;

	private final UrlRuleFactory urlRules;

	private final Unannotated unannotated;

	private final boolean enforcing;

	private final Set<ConfigurableApplicationContext> waiting = new LinkedHashSet<>();

	private final Set<AnnotatedElement> served = new HashSet<>();

	private boolean started;

	public StartupCheck(ConfigurableApplicationContext root, RuleTable table, Dispatchers dispatchers,
			UrlRuleFactory urlRules, Unannotated unannotated, boolean enforcing) {
		this.root = root;
		this.table = table;
		this.dispatchers = dispatchers;
		this.urlRules = urlRules;
		this.unannotated = unannotated;
		this.enforcing = enforcing;
	}

	@Override
	public void afterSingletonsInstantiated() {
		this.dispatchers.startChildContexts();
		// Under lazy initialization, the chains have not yet asked for their rules.
		this.root.getBeansOfType(SecurityFilterChain.class);
		List<HandlerMapping> mappings = new ArrayList<>();
		this.dispatchers.all().forEach((dispatcher) -> mappings.addAll(dispatcher.mappings()));
		synchronized (this.waiting) {
			for (ApplicationContext context = this.root; context instanceof ConfigurableApplicationContext each; context = context
				.getParent()) {
				if (each == this.root || !checksItself(each)) {
					this.waiting.add(each);
				}
			}
			this.started = true;
			check(mappings, this.urlRules.start());
		}
	}

	@Override
	public void onApplicationEvent(ContextRefreshedEvent event) {
		if (event.getApplicationContext() instanceof ConfigurableApplicationContext child && child != this.root
				&& !checksItself(child)) {
			synchronized (this.waiting) {
				this.waiting.add(child);
				if (this.started) {
					check(List.of(), List.of());
				}
			}
		}
	}

	private static boolean checksItself(ApplicationContext context) {
		return context.getBeanNamesForType(StartupCheck.class, true, false).length > 0;
	}

	private void check(List<HandlerMapping> ofServlets, List<Problem> ofUrlRules) {
		List<ConfigurableApplicationContext> contexts = List.copyOf(this.waiting);
		this.waiting.clear();
		Set<HandlerMapping> mappings = new LinkedHashSet<>(ofServlets);
		contexts
			.forEach((context) -> mappings.addAll(context.getBeansOfType(HandlerMapping.class, true, false).values()));
		Survey survey = new Survey();
		for (HandlerMapping mapping : mappings) {
			if (mapping instanceof AbstractHandlerMethodMapping<?> methods) {
				this.table.register(methods, survey);
			}
		}
		List<Problem> problems = new ArrayList<>(ofUrlRules);
		if (this.enforcing) {
			this.served.addAll(survey.served);
			survey.served.addAll(this.served);
			contexts.forEach((context) -> StrayAnnotations.check(context.getBeanFactory(), survey));
			reportUnannotated(mappings, survey);
			problems.addAll(survey.problems);
		}
		if (!problems.isEmpty()) {
			throw new InvalidRulesException(problems);
		}
	}

	private void reportUnannotated(Set<HandlerMapping> mappings, Survey survey) {
		if (this.unannotated == Unannotated.FAIL) {
			survey.withoutRule.forEach((handler) -> survey.problems.add(new Problem(handler, "",
					"no rule, and authorize-request.unannotated is fail; add one, or @AuthorizeRequest(\"permitAll\") if it is public")));
		}
		if (this.unannotated == Unannotated.REPORT && !survey.withoutRule.isEmpty()) {
			logger.warn("These handlers have no rule, and authorize-request.unannotated=deny would close them:"
					+ survey.withoutRule.stream()
						.map((handler) -> "\n    " + LogText.of(handler))
						.collect(Collectors.joining()));
		}
		if (this.unannotated != Unannotated.ALLOW && mappings.stream()
			.anyMatch((mapping) -> mapping instanceof RouterFunctionMapping functional
					&& functional.getRouterFunction() != null)) {
			logger.warn(
					"Functional routes cannot carry @AuthorizeRequest, so authorize-request.unannotated does not close them. Guard them with URL rules.");
		}
	}

}
