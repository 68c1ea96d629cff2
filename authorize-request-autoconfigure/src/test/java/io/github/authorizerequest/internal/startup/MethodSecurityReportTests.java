package io.github.authorizerequest.internal.startup;

import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.UnannotatedFixtures.Forgotten;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.Advisor;
import org.springframework.aop.support.NameMatchMethodPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class MethodSecurityReportTests {

	private static final String WARNING = "Spring Security does not enforce these handlers' annotations (";

	private static final String RENAMABLE = "can be renamed to @AuthorizeRequest as they stand";

	private static final String OTHERS = "cannot be renamed as they stand";

	@ParameterizedTest
	@ValueSource(strings = { "unannotated=allow", "unannotated=report", "unannotated=deny", "enabled=false" })
	void warnsInEachModeThatMethodSecurityIsOff(String mode, CapturedOutput output) {
		try (App app = App.of(Plain.class).with("authorize-request." + mode).start()) {
			assertThat(output).containsOnlyOnce(WARNING)
				.contains(
						WARNING + "1):\n    Plain#plain (GET /plain): @PreAuthorize(\"hasRole('A')\")\n"
								+ "        there is no @EnableMethodSecurity",
						"would begin to enforce", "authorize-request.enabled=${the.property}");
			assertThat(app.context().getBeanFactory().containsSingleton("plain")).isFalse();
		}
	}

	@Test
	void warnsOnlyOfWhatIsNotEnforced(CapturedOutput output) {
		try (App app = App.of(Enabled.class, Plain.class, Sealed.class).start()) {
			assertThat(output).contains("Sealed#sealed (GET /sealed)", "the method is final")
				.doesNotContain("Plain#", "the.property", "renamed");
			assertThat(app.context().getBeanFactory().containsSingleton("plain")).isFalse();
			app.allows("B", "/sealed");
			app.guards("/plain", "A", "B");
		}
	}

	@Test
	void warnsOfAChildContext(CapturedOutput output) {
		SecondServlet.addTo(App.of(Enabled.class), Plain.class).start().close();
		assertThat(output).containsOnlyOnce(WARNING).contains("Plain#plain", "in a child context");
	}

	@Test
	void aHandlerThatCannotBeReadDoesNotStopStartUp(CapturedOutput output) {
		try (App app = App.of(Enabled.class, Plain.class, Forgotten.class)

			.withInitializer(
					(context) -> context.registerBean("expressions", DefaultHttpSecurityExpressionHandler.class, () -> {
						throw new IllegalStateException("no database");
					}, (definition) -> definition.setLazyInit(true)))
			.with("authorize-request.unannotated=report")
			.start()) {
			assertThat(output).contains("Plain#plain (GET /plain)", "could not be read", "Forgotten#forgotten");
			app.allows("A", "/forgotten");
		}
	}

	@Test
	void reportSortsHandlersByWhatRenamingWouldDo(CapturedOutput output) {
		String report = report(output, Plain.class, Sealed.class, Mixed.class, Sub.class, Forgotten.class,
				Reports.class);
		String[] parts = report.split(RENAMABLE + "|" + OTHERS);
		assertThat(parts[0])
			.contains("neither a rule nor method security (1):\n    Forgotten#forgotten (GET /forgotten)\n")
			.doesNotContain("Plain", "Mixed", "Sealed", "Reports");
		assertThat(parts[1].lines().filter((line) -> line.contains("(GET")).map((line) -> line.strip().split(" ")[0]))
			.containsExactly("Mixed#both", "Mixed#own", "Plain#plain");
		assertThat(parts[2]).containsSubsequence("Mixed#after", "has no counterpart", "Mixed#both",
				"write hasAuthority('B'), joined by 'and'", "Mixed#handled", "@HandleAuthorizationDenied",
				"Mixed#indexed", "#p0: no such variable; this handler has #id", "Mixed#open", "write permitAll\n",
				"Mixed#permission", "no PermissionEvaluator bean", "Mixed#placeholder", "resolves no placeholder",
				"Mixed#roles", "write hasAnyAuthority('ROLE_A', 'ROLE_B')\n", "Mixed#root", "#root is of another class",
				"Mixed#undeclared", "#id: method security takes this for null", "Sealed#sealed",
				"not enforced today, so renaming would close it", "Sub#inherited", "would apply as well");
		assertThat(output).doesNotContain("Check the rule of", "catch-alls");
	}

	@Test
	void anExpressionHandlerDoesNotCarryOver(CapturedOutput output) {
		assertThat(report(output, Plain.class, OwnExpressions.class)).doesNotContain(RENAMABLE)
			.contains("its own MethodSecurityExpressionHandler");
	}

	@Test
	void aFactoryBeanMayNotCarryOver(CapturedOutput output) {
		assertThat(report(output, Plain.class, OwnFactory.class)).doesNotContain(RENAMABLE)
			.contains("AuthorizationManagerFactory");
	}

	@Test
	void anAdvisorWithoutAnAnnotationIsAGuard(CapturedOutput output) {
		assertThat(report(output, Forgotten.class, OwnAdvisor.class)).doesNotContain("neither")
			.containsSubsequence(OTHERS, "Forgotten#forgotten", "advisor");
	}

	@Test
	void reportCountsAndRecommendsTheSetting(CapturedOutput output) {
		assertThat(report(output, Plain.class, Forgotten.class)).containsSubsequence("method security (1):",
				RENAMABLE + " (1):", "denial-style=method-security");
		assertThat(output).contains("Some handlers have no rule (2)");
	}

	@Test
	void reportTellsApartControllersOfOneSimpleName(CapturedOutput output) {
		assertThat(report(output, Forgotten.class, Admin.Forgotten.class))
			.contains("Admin", "Forgotten#forgotten (GET /admin/forgotten)")
			.contains("UnannotatedFixtures$Forgotten#forgotten (GET /forgotten)")
			.doesNotContain("denial-style");
	}

	private static String report(CapturedOutput output, Class<?>... classes) {
		App.of(Stream.concat(Stream.of(Enabled.class), Stream.of(classes)).toArray(Class<?>[]::new))
			.with("authorize-request.unannotated=report")
			.start()
			.close();
		assertThat(output).containsOnlyOnce("would close them");
		return output.getAll().substring(output.getAll().indexOf("would close them"));
	}

	@EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true)
	static class Enabled {

	}

	@Lazy
	@RestController("plain")
	static class Plain {

		@PreAuthorize("hasRole('A')")
		@GetMapping("/plain")
		String plain() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Sealed {

		@PreAuthorize("hasRole('A')")
		@GetMapping("/sealed")
		final String sealed() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Mixed {

		@PostAuthorize("returnObject != null")
		@GetMapping("/after")
		void after() {
		}

		@PreAuthorize("hasRole('A')")
		@Secured("B")
		@GetMapping("/both")
		void both() {
		}

		@PreAuthorize("denyAll")
		@HandleAuthorizationDenied
		@GetMapping("/handled")
		void handled() {
		}

		@PreAuthorize("#p0 == 1")
		@GetMapping("/indexed/{id}")
		void indexed(@PathVariable long id) {
		}

		@PermitAll
		@GetMapping("/open")
		void open() {
		}

		@PreAuthorize("#name == authentication.name")
		@GetMapping("/own/{name}")
		void own(@PathVariable String name) {
		}

		@PreAuthorize("hasPermission(1, 'read')")
		@GetMapping("/permission")
		void permission() {
		}

		@PreAuthorize("hasRole('${role:A}')")
		@GetMapping("/placeholder")
		void placeholder() {
		}

		@RolesAllowed({ "B", "A" })
		@GetMapping("/roles")
		void roles() {
		}

		@PreAuthorize("principal.equals(#root)")
		@GetMapping("/root")
		void root() {
		}

		@PreAuthorize("#id == null")
		@GetMapping("/undeclared/{id}")
		void undeclared() {
		}

	}

	@PreAuthorize("hasRole('A')")
	static class Base {

		@GetMapping("/inherited")
		public void inherited() {
		}

	}

	@RestController
	@PreAuthorize("hasRole('B')")
	static class Sub extends Base {

	}

	static class OwnExpressions {

		@Bean
		static MethodSecurityExpressionHandler expressions() {
			return new DefaultMethodSecurityExpressionHandler();
		}

	}

	static class OwnFactory {

		@Bean
		static AuthorizationManagerFactory<MethodInvocation> factory() {
			return new DefaultAuthorizationManagerFactory<>();
		}

	}

	static class OwnAdvisor {

		@Bean
		@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
		static Advisor advisor() {
			return new AuthorizationManagerBeforeMethodInterceptor(
					new NameMatchMethodPointcut().addMethodName("forgotten"),
					SingleResultAuthorizationManager.denyAll());
		}

	}

	interface Admin {

		@RestController("adminForgotten")
		class Forgotten {

			@GetMapping("/admin/forgotten")
			String forgotten() {
				return Handlers.ran();
			}

		}

	}

}
