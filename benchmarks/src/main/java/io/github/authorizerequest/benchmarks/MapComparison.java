package io.github.authorizerequest.benchmarks;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

import javax.tools.ToolProvider;

import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.endpoint.AccessRulesEndpoint;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.review.Reviewer;

import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.Assert;

/**
 * Compares the first access map of a fresh JVM with that JVM's start-up. The application
 * names 300 authorities, and has a URL rule for each of 30 areas, a hierarchy and a login
 * form. Of each ten handlers, six have a rule, two have {@code @PreAuthorize}, and two
 * have only their URL rule. Half have a path variable.
 */
public final class MapComparison {

	private static final int AUTHORITIES = 300;

	private static final int AREAS = 30;

	private static final int PER_CONTROLLER = 10;

	private MapComparison() {
	}

	/**
	 * Takes the number of JVMs to start for each size, which is otherwise seven.
	 */
	public static void main(String[] args) throws Exception {
		int runs = (args.length > 0) ? Integer.parseInt(args[0]) : 7;
		System.out.println(
				"routes   columns   start-up, ms   map, ms   share   second map, ms   page, KB   review, ms   of the map");
		for (int routes : new int[] { 1_000, 10_000 }) {
			String classPath = compile(routes) + File.pathSeparator + System.getProperty("java.class.path");
			List<double[]> results = new ArrayList<>();
			for (int i = 0; i < runs; i++) {
				results.add(measure(classPath, routes));
			}
			System.out.printf(Locale.ROOT, "%6d %9.0f %14.0f %9.0f %6.1f%% %16.0f %10.0f %12.0f %11.1f%%%n", routes,
					median(results, 0), median(results, 1), median(results, 2), median(results, 3), median(results, 4),
					median(results, 5), median(results, 6), median(results, 7));
		}
	}

	static Path compile(int routes) throws IOException {
		StringBuilder source = new StringBuilder(
				"package generated;\nimport org.springframework.web.bind.annotation.*;\n");
		int ruled = 0;
		for (int i = 0; i < routes; i++) {
			int place = i % PER_CONTROLLER;
			String annotation = (place < 6) ? AuthorizeRequest.class.getName() : PreAuthorize.class.getName();
			source.append((place == 0) ? "@RestController class Controller" + i / PER_CONTROLLER + " {\n" : "");
			if (place < 8) {
				source.append("@%s(\"hasAuthority('permission:%d') or hasRole('ADMIN')\") ".formatted(annotation,
						ruled++ % AUTHORITIES));
			}
			source.append("@GetMapping(\"%s\") public String handler%d() { return \"ok\"; }\n".formatted(path(i), i))
				.append((place == PER_CONTROLLER - 1) ? "}\n" : "");
		}
		Path directory = Files.createDirectories(Path.of("target", "controllers", routes + "-map"));
		Path file = Files.writeString(directory.resolve("Controllers.java"), source);
		int status = ToolProvider.getSystemJavaCompiler()
			.run(null, null, null, "-proc:none", "-d", directory.toString(), file.toString());
		Assert.state(status == 0, "The generated controllers did not compile");
		return directory;
	}

	static String path(int route) {
		return "/area" + route / PER_CONTROLLER % AREAS + "/things" + route + ((route % 2 == 0) ? "" : "/{id}");
	}

	private static double[] measure(String classPath, int routes) throws Exception {
		Process process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp",
				classPath, Mapped.class.getName(), String.valueOf(routes))
			.redirectError(ProcessBuilder.Redirect.INHERIT)
			.start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		Assert.state(process.waitFor() == 0, output);
		return Stream.of(output.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
	}

	static double median(List<double[]> results, int figure) {
		return results.stream().mapToDouble((result) -> result[figure]).sorted().toArray()[results.size() / 2];
	}

	/**
	 * Starts, makes the map, the review and the page, and prints the figures of one row.
	 */
	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@EnableMethodSecurity
	static class Mapped {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.formLogin((login) -> login.permitAll()).authorizeHttpRequests((requests) -> {
				for (int area = 0; area < AREAS; area++) {
					var url = requests.requestMatchers("/area" + area + "/**");
					if (area % 2 == 0) {
						url.hasAnyAuthority("ROLE_USER", "permission:" + area);
					}
					else {
						url.authenticated();
					}
				}
				requests.anyRequest().denyAll();
			}).build();
		}

		public static void main(String[] args) {
			ConfigurableApplicationContext context = new SpringApplicationBuilder(Mapped.class)
				.sources(Controllers.load(Integer.parseInt(args[0]), Mapped.class.getClassLoader())
					.toArray(Class<?>[]::new))
				.bannerMode(Banner.Mode.OFF)
				.properties("server.address=127.0.0.1", "server.port=0", "logging.level.root=error",
						"authorize-request.role-hierarchy=ADMIN > MANAGER > USER")
				.run();
			long startUp = ManagementFactory.getRuntimeMXBean().getUptime();
			AuthorizeRequestRules rules = context.getBean(AuthorizeRequestRules.class);
			long start = System.nanoTime();
			int columns = rules.accessMap().callers().size();
			double first = (System.nanoTime() - start) / 1e6;
			start = System.nanoTime();
			rules.accessMap();
			double second = (System.nanoTime() - start) / 1e6;
			AccessMapper mapper = context.getBean(AccessMapper.class);
			AccessMapper.Model model = mapper.model(null);
			start = System.nanoTime();
			Assert.notEmpty(new Reviewer(mapper).review(model).findings(), "The review found nothing");
			double review = (System.nanoTime() - start) / 1e6;
			int page = new AccessRulesEndpoint(mapper, context.getBeanProvider(AccessMapCallers.class)).page()
				.getBytes(StandardCharsets.UTF_8).length;
			System.out.println(columns + " " + startUp + " " + first + " " + 100 * first / startUp + " " + second + " "
					+ page / 1000.0 + " " + review + " " + 100 * review / first);
			context.close();
		}

	}

}
