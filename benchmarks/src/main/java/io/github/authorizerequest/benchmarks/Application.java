package io.github.authorizerequest.benchmarks;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/**
 * The application under measurement: auto-configured, with one controller for each way to
 * guard a handler.
 */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableMethodSecurity
public class Application {

	static final String ROLE = "hasRole('USER')";

	static final String COMPOUND = "isAuthenticated() and !hasRole('BANNED') and (hasAuthority('export') or hasRole('MANAGER'))";

	static final String BEAN = "hasRole('USER') and @orders.owns(authentication, #id)";

	static ConfigurableApplicationContext start(List<Class<?>> more) {
		return new SpringApplicationBuilder(Application.class).sources(more.toArray(Class<?>[]::new))
			.bannerMode(Banner.Mode.OFF)
			.properties("server.address=127.0.0.1", "server.port=0", "server.tomcat.max-keep-alive-requests=-1",
					"spring.mvc.servlet.load-on-startup=1", "logging.level.root=error",
					"authorize-request.role-hierarchy=ADMIN > MANAGER > USER")
			.run();
	}

	/**
	 * A caller whose one role comes last, two levels above the one that rules ask for.
	 */
	static Authentication admin(int authorities) {
		List<String> names = Stream
			.concat(IntStream.range(1, authorities).mapToObj((i) -> "scope:" + i), Stream.of("ROLE_ADMIN"))
			.toList();
		return UsernamePasswordAuthenticationToken.authenticated("alice", null,
				AuthorityUtils.createAuthorityList(names));
	}

	// Logging in costs nothing here, which makes the check's share of a request as large
	// as it can be.
	@Bean
	SecurityFilterChain chain(HttpSecurity http) {
		SecurityContext caller = new SecurityContextImpl(admin(3));
		return http.addFilterBefore((request, response, chain) -> {
			SecurityContextHolder.setContext(caller);
			chain.doFilter(request, response);
		}, AnonymousAuthenticationFilter.class)
			.exceptionHandling(
					(denials) -> denials.accessDeniedHandler((request, response, denial) -> response.setStatus(403)))
			.authorizeHttpRequests((requests) -> requests.anyRequest().permitAll())
			.build();
	}

	/**
	 * The bean that a rule calls.
	 */
	@Component("orders")
	public static class Orders {

		public boolean owns(Authentication caller, long id) {
			return id == 42 && caller.getName().equals("alice");
		}

	}

	@RestController
	static class Ours {

		@GetMapping("/none")
		String none() {
			return "ok";
		}

		@AuthorizeRequest(ROLE)
		@GetMapping("/ours/role")
		String role() {
			return "ok";
		}

		@AuthorizeRequest(COMPOUND)
		@GetMapping("/ours/compound")
		String compound() {
			return "ok";
		}

		@AuthorizeRequest(BEAN)
		@GetMapping("/ours/bean/{id}")
		String bean(@PathVariable long id) {
			return "ok";
		}

		@AuthorizeRequest("hasRole('OWNER')")
		@GetMapping("/ours/denied")
		String denied() {
			return "ok";
		}

	}

	@RestController
	static class Theirs {

		@PreAuthorize(ROLE)
		@GetMapping("/pre/role")
		public String role() {
			return "ok";
		}

		@PreAuthorize(COMPOUND)
		public String compound() {
			return "ok";
		}

		@PreAuthorize(BEAN)
		public String bean(long id) {
			return "ok";
		}

		@PreAuthorize("hasRole('OWNER')")
		@GetMapping("/pre/denied")
		public String denied() {
			return "ok";
		}

	}

}
