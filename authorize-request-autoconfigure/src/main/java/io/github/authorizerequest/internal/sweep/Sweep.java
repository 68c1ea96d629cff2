package io.github.authorizerequest.internal.sweep;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.routes.ServedRoutes;
import io.github.authorizerequest.internal.servlet.Dispatchers;

import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.config.BeanIds;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * Sends each caller's request to each route, in an order that keeps the evidence.
 */
public final class Sweep {

	private static final Set<Kind> SWEPT = EnumSet.of(Kind.CONTROLLER, Kind.DATA_REST, Kind.FUNCTION, Kind.VIEW);

	private Sweep() {
	}

	public static List<SweptRoute> run(MockMvc mvc, Plan plan, Collection<String> callers) {
		ApplicationContext context = mvc.getDispatcherServlet().getWebApplicationContext();
		Assert.state(
				context instanceof ConfigurableApplicationContext
						&& context.getBeanProvider(RuleTable.class).getIfAvailable() != null,
				"The sweep needs a MockMvc with the application's context, as from @AutoConfigureMockMvc, and not from standaloneSetup");
		List<SweptRoute> routes = routes(Objects.requireNonNull(context), plan);
		List<Given> unused = plan.given.stream()
			.filter((given) -> routes.stream()
				.noneMatch((route) -> route.taken.contains(given)
						|| (route.mixed != null && route.mixed.taken.contains(given))))
			.toList();
		Assert.state(unused.isEmpty(),
				() -> "No route takes " + unused.stream().map(Given::toString).collect(Collectors.joining(", or "))
						+ ". Check its spelling, or remove it.");
		try (Sender sender = new Sender(mvc, plan, context)) {
			Assert.state(sender.meetsSecurity() || !context.containsBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN),
					"This MockMvc does not run Spring Security's filters. Remove addFilters = false, or build it with apply(springSecurity()).");
			routes.stream()
				.filter(SweptRoute::canBeSent)
				.flatMap((route) -> callers.stream().map((caller) -> new Step(route, caller)))
				.sorted(Step.ORDER)
				.forEachOrdered((step) -> send(step, sender, plan));
		}
		checkOwner(routes);
		checkStranger(routes);
		return routes;
	}

	private static List<SweptRoute> routes(ApplicationContext context, Plan plan) {
		List<SweptRoute> routes = new ArrayList<>();
		// A MockMvc has one servlet, which is the first of its context.
		ServedRoutes served = ServedRoutes
			.of(context.getBean(Dispatchers.class), context.getBean(RuleTable.class), context)
			.stream()
			.filter((each) -> each.context() == context)
			.findFirst()
			.orElseThrow();
		ApiVersions versions = new ApiVersions(context, served.routes());
		for (ServedRoute route : served.routes()) {
			if (SWEPT.contains(route.target().kind()) && !route.target().exempt() && !route.isUnreadable()
					&& !route.isSatellite()) {
				routes.add(new SweptRoute(route, served.servletPath(route), plan, versions, false));
			}
		}
		routes.sort(Comparator.comparing((SweptRoute each) -> each.route.path()).thenComparing(SweptRoute::name));
		return routes;
	}

	private static void send(Step step, Sender sender, Plan plan) {
		SweptRoute route = step.route;
		// The owner's other writes may since have made what the stranger did not find.
		if (step.caller.equals(Plan.OWNER) && route.isWrite() && route.answer(Plan.STRANGER).status() == 404) {
			tryAgain(route, route, sender, plan);
		}
		route.answers.put(step.caller, send(route, step.caller, sender, plan));
		if (step.caller.equals(Plan.STRANGER) && route.mixed != null && !route.answer(Plan.STRANGER).worked()) {
			tryAgain(route, route.mixed, sender, plan);
		}
	}

	private static void tryAgain(SweptRoute route, SweptRoute request, Sender sender, Plan plan) {
		Answer again = send(request, Plan.STRANGER, sender, plan);
		if (!again.isRefusal()) {
			route.answers.put(Plan.STRANGER, again);
		}
	}

	private static Answer send(SweptRoute route, String caller, Sender sender, Plan plan) {
		Answer answer = sender.send(route, Objects.requireNonNull(plan.callers().get(caller)));
		if (route.isWrite() && !answer.isRefusal() && plan.restore != null) {
			plan.restore.run();
		}
		return answer;
	}

	// A stranger with a wrong password or without the role is refused everywhere, sound
	// or not.
	private static void checkStranger(List<SweptRoute> routes) {
		List<SweptRoute> guarded = routes.stream()
			.filter((route) -> route.answers.containsKey(Plan.STRANGER) && route.answer(Plan.OWNER).worked()
					&& !route.answer(Plan.ANONYMOUS).worked())
			.toList();
		List<SweptRoute> shared = guarded.stream().filter((route) -> !route.tookOwnersValue()).toList();
		Assert.state(shared.isEmpty() || guarded.stream().anyMatch((route) -> route.answer(Plan.STRANGER).worked()),
				() -> "Nothing works for the stranger, so their refusals show nothing. Give them a valid login and the owner's roles. The stranger got "
						+ shared.get(0).answer(Plan.STRANGER) + " on " + shared.get(0).name()
						+ ", which takes no value.");
	}

	// A public page works for the owner even if the owner's login does not.
	private static void checkOwner(List<SweptRoute> routes) {
		List<SweptRoute> telling = routes.stream()
			.filter((route) -> route.answers.containsKey(Plan.OWNER)
					&& (route.tookOwnersValue() || !route.answer(Plan.ANONYMOUS).worked()))
			.toList();
		Assert.state(telling.isEmpty() || telling.stream().anyMatch((route) -> route.answer(Plan.OWNER).worked()),
				() -> "Nothing works for the owner, so a refusal of others shows nothing. Check the owner's login, roles and values. The owner got: "
						+ telling.stream()
							.limit(5)
							.map((route) -> route.answer(Plan.OWNER) + " on " + route.name())
							.collect(Collectors.joining(", ")));
	}

	private record Step(SweptRoute route, String caller) {

		/**
		 * A child is deleted before its parent, and the owner comes last on each route.
		 */
		static final Comparator<Step> ORDER = Comparator.comparingInt(Step::phase)
			.thenComparingInt(
					(step) -> step.route.isDelete() ? -StringUtils.countOccurrencesOf(step.route.route.path(), "{") : 0)
			.thenComparingInt(
					(step) -> step.route.isDelete() ? -StringUtils.countOccurrencesOf(step.route.route.path(), "/") : 0)
			.thenComparing((step) -> step.caller.equals(Plan.OWNER));

		/**
		 * Reads come first, then the writes that should be refused, and last the deletes
		 * that may work.
		 */
		int phase() {
			if (!this.route.isWrite()) {
				return 0;
			}
			boolean outsider = this.caller.equals(Plan.ANONYMOUS) || this.caller.equals(Plan.STRANGER);
			return (outsider ? 1 : 3) + (this.route.isDelete() ? 1 : 0);
		}

	}

}
