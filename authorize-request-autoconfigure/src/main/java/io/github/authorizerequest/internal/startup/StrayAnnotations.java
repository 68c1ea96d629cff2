package io.github.authorizerequest.internal.startup;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.handlers.BeanTypes;
import io.github.authorizerequest.internal.handlers.HandlerScan;
import io.github.authorizerequest.internal.handlers.RuleAnnotations;
import io.github.authorizerequest.internal.handlers.RuleFinder;
import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.language.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils.MethodFilter;

/**
 * Finds rules on beans where no request would ever meet them.
 */
public final class StrayAnnotations {

	private static final String REQUEST_MAPPING = "org.springframework.web.bind.annotation.RequestMapping";

	private static final List<String> CONTROLLER_ENDPOINTS = List.of(
			"org.springframework.boot.actuate.endpoint.web.annotation.ControllerEndpoint",
			"org.springframework.boot.actuate.endpoint.web.annotation.RestControllerEndpoint");

	private StrayAnnotations() {
	}

	/**
	 * Stops start-up if any bean carries a rule, in an application that enforces none.
	 */
	public static void refuseAll(ConfigurableListableBeanFactory beans, String reason) {
		List<Problem> problems = new ArrayList<>();
		forEach(beans, (bean, element) -> problems.add(problem(element, reason)));
		if (!problems.isEmpty()) {
			throw new InvalidRulesException(problems);
		}
	}

	/**
	 * Checks a context's beans, and from now on each whose class shows only when it is
	 * created.
	 */
	static void check(ConfigurableApplicationContext context, HandlerScan scan) {
		ConfigurableListableBeanFactory beans = context.getBeanFactory();
		Map<String, Class<?>> types = types(beans);
		List<RuledBean> ruled = find(beans, types);
		ruled.forEach((bean) -> serveIfEndpoint(bean.type, scan));
		ruled.forEach((bean) -> check(context, bean, bean.type, bean.name, scan));
		Set<AnnotatedElement> served = Set.copyOf(scan.served);
		Set<String> defined = Set.copyOf(List.of(beans.getBeanDefinitionNames()));
		ClientApis clients = new ClientApis(types.values());
		scan.problems.addAll(CreatedBeans.of(beans).checkWith((name, type, bean) -> {
			HandlerScan own = new HandlerScan();
			Class<?> declared = types.getOrDefault(name, Object.class);
			if (!beans.containsBeanDefinition(name)) {
				if (!served.contains(type) && !types.containsValue(type)) {
					checkObjectThatIsNoBean(type, clients, own);
				}
			}
			// A bean that is registered after start-up may yet have its handlers mapped.
			else if (declared != type && defined.contains(name)) {
				own.served.addAll(served);
				serveIfEndpoint(type, own);
				check(context, new RuledBean(name, type, rules(type, clients.with(type))), declared, bean, own);
			}
			return own.problems;
		}));
	}

	private static void check(ConfigurableApplicationContext context, RuledBean bean, Class<?> declared,
			Object beanOrName, HandlerScan scan) {
		// Its handlers may have been mapped when only the declared type was known.
		if (!scan.served.containsAll(bean.rules) && BeanTypes.constructed(context.getBeanFactory(), bean.name) == null
				&& (scan.served.contains(declared) || ClientApis.isController(bean.type))) {
			scan.serveInherited(bean.type);
		}
		List<AnnotatedElement> strays = bean.rules.stream().filter((rule) -> !scan.served.contains(rule)).toList();
		strays.forEach((rule) -> scan.problems.add(problem(rule, whyUnenforced(bean.type, rule, scan))));
		if (strays.isEmpty() && (!bean.rules.isEmpty() || bean.type.isInterface())) {
			NonHttpMethods.check(context, beanOrName, bean.type, scan.problems);
		}
	}

	/**
	 * Refuses the rules of an object that somebody had Spring create or initialize,
	 * unless it could be mapped by hand.
	 */
	private static void checkObjectThatIsNoBean(Class<?> type, ClientApis clients, HandlerScan scan) {
		if (!ClientApis.isController(type) && mappedMethods(type).isEmpty()) {
			rules(type, clients.with(type)).forEach((rule) -> scan.problems.add(problem(rule, type.getSimpleName()
					+ " is neither a bean nor a controller, so this would never be enforced; use a URL rule, or the access control of the framework that creates it")));
		}
	}

	/**
	 * Checks what no servlet that is yet to start could put right.
	 */
	static void checkNonHttp(ConfigurableApplicationContext context, HandlerScan scan) {
		ConfigurableListableBeanFactory beans = context.getBeanFactory();
		find(beans, types(beans)).forEach((bean) -> NonHttpMethods.check(context, bean.name, bean.type, scan.problems));
	}

	/**
	 * Actuator maps a controller endpoint only if it is exposed, and on a management port
	 * only later. Its mapping is checked then, as any other.
	 */
	private static void serveIfEndpoint(Class<?> bean, HandlerScan scan) {
		if (CONTROLLER_ENDPOINTS.stream()
			.anyMatch(MergedAnnotations.from(bean, SearchStrategy.SUPERCLASS)::isPresent)) {
			mappedMethods(bean).forEach((method) -> scan.serve(bean, new RuleFinder(bean, method)));
		}
	}

	private static Set<Method> mappedMethods(Class<?> type) {
		return MethodIntrospector.selectMethods(type,
				(MethodFilter) (method) -> MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY)
					.isPresent(REQUEST_MAPPING));
	}

	private static String whyUnenforced(Class<?> bean, AnnotatedElement rule, HandlerScan scan) {
		if (!scan.served.contains(bean) && !ClientApis.isController(bean)) {
			return bean.getSimpleName()
					+ " is not a controller, so this would never be enforced; on a service use method security (@PreAuthorize)";
		}
		return (rule instanceof Method)
				? "this method is not a handler of any mapping, so this would never be enforced; map it, or remove the rule"
				: bean.getSimpleName()
						+ " has no HTTP handler, so this would never be enforced; for messaging or GraphQL use method security (@PreAuthorize)";
	}

	private static Problem problem(AnnotatedElement element, String reason) {
		String text = MergedAnnotations.from(RuleAnnotations.on(element).get(0))
			.get(AuthorizeRequest.class)
			.getString("value");
		return new Problem(RuleAnnotations.name(element), text, reason);
	}

	/**
	 * Visits each class and method that carries a rule, with the class of its bean.
	 */
	static void forEach(ConfigurableListableBeanFactory beans, BiConsumer<Class<?>, AnnotatedElement> action) {
		find(beans, types(beans)).forEach((bean) -> bean.rules.forEach((rule) -> action.accept(bean.type, rule)));
	}

	private static Map<String, Class<?>> types(ConfigurableListableBeanFactory beans) {
		Map<String, Class<?>> types = new LinkedHashMap<>();
		beans.getBeanNamesIterator().forEachRemaining((name) -> {
			boolean isTemplate = beans.containsBeanDefinition(name) && beans.getBeanDefinition(name).isAbstract();
			Class<?> bean = isTemplate ? null : BeanTypes.behind(beans, name);
			if (bean != null) {
				types.put(name, ClientApis.unmocked(bean));
			}
		});
		return types;
	}

	private static List<RuledBean> find(ConfigurableListableBeanFactory beans, Map<String, Class<?>> types) {
		ClientApis clients = new ClientApis(types.values());
		List<RuledBean> ruled = new ArrayList<>();
		types.forEach((name, bean) -> {
			List<AnnotatedElement> rules = rules(bean, clients);
			// A controller that is declared as its interface looks like a client.
			if (!rules.isEmpty() || (bean.isInterface() && ClientApis.isController(bean))) {
				ruled.add(new RuledBean(name, bean, rules));
			}
			for (Class<?> added : addedByProxy(BeanTypes.declared(beans, name), bean)) {
				ruled.add(new RuledBean(name, added, rules(added, clients.with(added))));
			}
		});
		return ruled;
	}

	/**
	 * The interfaces with rules that a proxy has and its target lacks, as a repository's.
	 */
	private static List<Class<?>> addedByProxy(@Nullable Class<?> declared, Class<?> target) {
		return (declared == null || declared == target) ? List.of()
				: ClassUtils.getAllInterfacesForClassAsSet(declared)
					.stream()
					.filter((type) -> !type.isAssignableFrom(target) && hasRules(type))
					.toList();
	}

	static boolean hasRules(Class<?> bean) {
		return !rules(bean, ClientApis.NONE).isEmpty();
	}

	private static List<AnnotatedElement> rules(Class<?> bean, ClientApis clients) {
		List<AnnotatedElement> rules = new ArrayList<>();
		for (Class<?> type : BeanTypes.isSprings(bean) ? Set.<Class<?>>of() : RuleAnnotations.hierarchy(bean)) {
			List<AnnotatedElement> own = BeanTypes.isSprings(type) ? List.of() : RuleAnnotations.declaredBy(type);
			if (!own.isEmpty() && !clients.excuses(bean, type)) {
				rules.addAll(own);
			}
		}
		return rules;
	}

	private record RuledBean(String name, Class<?> type, List<AnnotatedElement> rules) {
	}

}
