package io.github.authorizerequest.benchmarks;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

import io.github.authorizerequest.test.AccessSweep;
import jakarta.servlet.Filter;

import org.springframework.boot.Banner;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.util.Assert;
import org.springframework.web.context.WebApplicationContext;

/**
 * Compares a sweep of the map's application with a plain loop that sends the same
 * requests. Its handlers do nothing, which makes the sweep's share as large as it can be.
 */
final class SweepComparison {

	private static final int ROUTES = 1_000;

	private static final int WARM_UP = 5;

	private static final int ROUNDS = 15;

	private SweepComparison() {
	}

	static void run() throws Exception {
		try (URLClassLoader loader = new URLClassLoader(new URL[] { MapComparison.compile(ROUTES).toUri().toURL() },
				SweepComparison.class.getClassLoader());
				ConfigurableApplicationContext context = new SpringApplicationBuilder(new DefaultResourceLoader(loader),
						MapComparison.Mapped.class)
					.sources(Controllers.load(ROUTES, loader).toArray(Class<?>[]::new))
					.bannerMode(Banner.Mode.OFF)
					.properties("server.address=127.0.0.1", "server.port=0", "logging.level.root=error",
							"authorize-request.role-hierarchy=ADMIN > MANAGER > USER")
					.run()) {
			MockMvc mvc = MockMvcBuilders.webAppContextSetup((WebApplicationContext) context)
				.addFilters(context.getBean("springSecurityFilterChain", Filter.class))
				.build();
			RequestPostProcessor admin = (request) -> {
				request.setAttribute(RequestAttributeSecurityContextRepository.DEFAULT_REQUEST_ATTR_NAME,
						new SecurityContextImpl(Application.admin(3)));
				return request;
			};
			List<double[]> rounds = new ArrayList<>();
			for (int round = 0; round < WARM_UP + ROUNDS; round++) {
				long start = System.nanoTime();
				loop(mvc, List.of((request) -> request, admin, admin));
				long looped = System.nanoTime();
				int findings = AccessSweep.of(mvc)
					.owner(admin)
					.stranger(admin)
					.value("id", "7")
					.review()
					.findings()
					.size();
				double sweep = System.nanoTime() - looped;
				Assert.state(findings == ROUTES / 2, "The sweep did not reach each route with an id");
				rounds.add(new double[] { (looped - start) / 1e6, sweep / 1e6, 100 * (sweep / (looped - start) - 1) });
			}
			List<double[]> measured = rounds.subList(WARM_UP, rounds.size());
			System.out.printf(Locale.ROOT,
					"%d routes: the requests take %.0f ms, and the sweep %.0f ms, which adds %.1f%%%n", ROUTES,
					MapComparison.median(measured, 0), MapComparison.median(measured, 1),
					MapComparison.median(measured, 2));
		}
	}

	private static void loop(MockMvc mvc, List<RequestPostProcessor> callers) throws Exception {
		for (int i = 0; i < ROUTES; i++) {
			for (RequestPostProcessor caller : callers) {
				mvc.perform(MockMvcRequestBuilders.get(MapComparison.path(i).replace("{id}", "7")).with(caller));
			}
		}
	}

}
