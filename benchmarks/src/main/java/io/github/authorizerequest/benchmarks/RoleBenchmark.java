package io.github.authorizerequest.benchmarks;

import java.util.List;
import java.util.Objects;
import java.util.Set;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.Assert;
import org.springframework.web.servlet.ModelAndViewDefiningException;

/**
 * What else a role rule can cost: the URL DSL, a bare look-up, the counter, a denial, the
 * matcher, and a JVM that has seen other kinds of rule.
 */
@SuppressWarnings("NullAway.Init")
public class RoleBenchmark extends Measured {

	private static final Set<String> AT_LEAST_USER = Set.of("ROLE_ADMIN", "ROLE_MANAGER", "ROLE_USER");

	private final AuthorityAuthorizationManager<Object> dsl = AuthorityAuthorizationManager.hasRole("USER");

	private Filter translation;

	private ConfigurableApplicationContext context;

	private Check role;

	private Check denied;

	private Application.Theirs theirs;

	private RequestMatcher matcher;

	@Setup
	public void start(BenchmarkParams benchmark) throws Exception {
		this.context = Application.start(benchmark.getBenchmark().endsWith("WithCounter")
				? List.of(Check.NoCall.class, SimpleMeterRegistry.class) : List.of(Check.NoCall.class));
		Check.logIn(3);
		this.role = Check.of(this.context, "/ours/role");
		this.denied = Check.of(this.context, "/ours/denied");
		this.theirs = this.context.getBean(Application.Theirs.class);
		this.matcher = this.context.getBean(AuthorizeRequestRules.class).annotatedHandlers();
		this.dsl.setRoleHierarchy(this.context.getBean(RoleHierarchy.class));
		this.translation = this.context.getBean(SecurityFilterChain.class)
			.getFilters()
			.stream()
			.filter(ExceptionTranslationFilter.class::isInstance)
			.findFirst()
			.orElseThrow();
		Assert.state(
				urlDsl() && bareLookUp() && this.role.run()
						&& this.matcher.matches(Check.of(this.context, "/ours/role").request()),
				"Each contender must grant");
		if (benchmark.getBenchmark().endsWith("AmongOtherRules")) {
			List<Check> checks = List.of(this.role, Check.of(this.context, "/ours/compound"),
					Check.of(this.context, "/ours/bean/42"));
			for (int i = 0; i < 600_000; i++) {
				checks.get(i % checks.size()).run();
			}
		}
	}

	@TearDown
	public void stop() {
		this.context.close();
	}

	@Benchmark
	public boolean urlDsl() {
		return this.dsl.authorize(SecurityContextHolder.getContext()::getAuthentication, this.role.request())
			.isGranted();
	}

	@Benchmark
	public boolean bareLookUp() {
		for (GrantedAuthority authority : Objects.requireNonNull(SecurityContextHolder.getContext().getAuthentication())
			.getAuthorities()) {
			if (AT_LEAST_USER.contains(authority.getAuthority())) {
				return true;
			}
		}
		return false;
	}

	@Benchmark
	public boolean oursWithCounter() throws Exception {
		return this.role.run();
	}

	@Benchmark
	public boolean oursAmongOtherRules() throws Exception {
		return this.role.run();
	}

	@Benchmark
	public boolean annotatedHandlers() {
		return this.matcher.matches(this.role.request());
	}

	@Benchmark
	public void oursDenied() throws Exception {
		deny((request, response) -> {
			try {
				this.denied.run();
			}
			catch (ModelAndViewDefiningException ex) {
				ex.getModelAndView();
			}
			catch (Exception ex) {
				throw new ServletException(ex);
			}
		});
	}

	@Benchmark
	public void preAuthorizeDenied() throws Exception {
		deny((request, response) -> this.theirs.denied());
	}

	private void deny(FilterChain check) throws Exception {
		this.denied.response().setStatus(200);
		this.translation.doFilter(this.denied.request(), this.denied.response(), check);
		Assert.state(this.denied.response().getStatus() == 403, "The check must deny");
	}

}
