package io.github.authorizerequest.internal.startup;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.SecondServlet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.expression.DenyAllPermissionEvaluator;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Renamings that would let someone in, and what the report says of each.
 */
@ExtendWith(OutputCaptureExtension.class)
class RenamingTests {

	@Test
	void underAWebExpressionHandler(CapturedOutput output) {
		widens("ADMIN", "/staff", PreStaff.class, RuledStaff.class, WebHierarchy.class);
		assertThat(output).containsSubsequence("cannot be renamed", "PreStaff#staff", "web SecurityExpressionHandler");
	}

	@Test
	void aClassAnnotationAboveAMethodRule(CapturedOutput output) {
		widens("USER", "/half/done", PreHalf.class, RuledHalf.class);
		assertThat(output).containsSubsequence("cannot be renamed", "PreHalf#todo", "also guards PreHalf#done");
	}

	@Test
	void aClassAnnotationThatGuardsAModelAttribute(CapturedOutput output) {
		widens("USER", "/model", PreModel.class, RuledModel.class);
		assertThat(output).containsSubsequence("cannot be renamed", "PreModel#all", "also guards PreModel#salaries");
	}

	@Test
	void behindAPreFilter(CapturedOutput output) {
		widens("USER", "/filtered?names=bob", PreFiltered.class, RuledFiltered.class);
		assertThat(output).containsSubsequence("cannot be renamed", "PreFiltered#page", "@PreFilter");
	}

	// Method security asks the bean only since Spring Security 7.2.
	@Test
	void withAPermissionEvaluatorBean(CapturedOutput output) {
		try (App app = secured(PrePermission.class, Permissions.class).with("authorize-request.unannotated=report")
			.start()) {
			boolean asked = app.send("USER", "/permission").status() == 200;
			assertThat(output).contains(asked ? "can be renamed to" : "this version of method security does not");
			assertThat(app.rules().accessMap(Map.of("user", HeaderLogin.caller("USER"))).routes())
				.filteredOn((route) -> route.path().equals("/permission"))
				.extracting((route) -> route.access().get("user").verdict())
				.containsExactly(asked ? AccessMap.Verdict.ALLOWED : AccessMap.Verdict.DENIED);
		}
	}

	@Test
	void inAChildContextWithItsOwnHierarchy(CapturedOutput output) {
		try (App app = SecondServlet
			.addTo(App.of(RootHierarchy.class), Secured.class, FlatHierarchy.class, PreStaff.class)
			.with("authorize-request.unannotated=report")
			.serve()) {
			app.guards("/second/staff", "STAFF", "ADMIN");
		}
		assertThat(output).containsSubsequence("cannot be renamed", "PreStaff#staff",
				"RoleHierarchy of the root context");
	}

	private static void widens(String caller, String line, Class<?> before, Class<?> after, Class<?>... rest) {
		try (App app = secured(before, rest).with("authorize-request.unannotated=report").start()) {
			app.denies(caller, line);
		}
		try (App app = secured(after, rest).start()) {
			app.allows(caller, line);
		}
	}

	private static App secured(Class<?> controller, Class<?>... rest) {
		return App.of(Stream.concat(Stream.of(Secured.class, controller), Stream.of(rest)).toArray(Class<?>[]::new));
	}

	@EnableMethodSecurity(proxyTargetClass = true)
	static class Secured {

	}

	static class WebHierarchy {

		@Bean
		@SuppressWarnings("deprecation")
		static DefaultHttpSecurityExpressionHandler webExpressions() {
			DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
			handler.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_STAFF"));
			return handler;
		}

	}

	static class RootHierarchy {

		@Bean
		static RoleHierarchy hierarchy() {
			return RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_STAFF");
		}

	}

	static class FlatHierarchy {

		@Bean
		static RoleHierarchy hierarchy() {
			return new NullRoleHierarchy();
		}

	}

	static class Permissions extends DenyAllPermissionEvaluator {

		@Override
		public boolean hasPermission(Authentication caller, Object target, Object permission) {
			return true;
		}

	}

	@RestController
	static class PreStaff {

		@PreAuthorize("hasRole('STAFF')")
		@GetMapping("/staff")
		public String staff() {
			return Handlers.ran();
		}

	}

	@RestController
	static class RuledStaff {

		@AuthorizeRequest("hasRole('STAFF')")
		@GetMapping("/staff")
		public String staff() {
			return Handlers.ran();
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class PreHalf {

		@GetMapping("/half/todo")
		public String todo() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('USER')")
		@GetMapping("/half/done")
		public String done() {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	static class RuledHalf {

		@GetMapping("/half/todo")
		public String todo() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('USER')")
		@GetMapping("/half/done")
		public String done() {
			return Handlers.ran();
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class PreModel {

		@ModelAttribute("salaries")
		public String salaries() {
			return "secret";
		}

		@GetMapping("/model/all")
		public String all() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('USER')")
		@GetMapping("/model")
		public String page(Model model) {
			return Handlers.ran(model.getAttribute("salaries"));
		}

	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	static class RuledModel {

		@ModelAttribute("salaries")
		public String salaries() {
			return "secret";
		}

		@GetMapping("/model/all")
		public String all() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('USER')")
		@GetMapping("/model")
		public String page(Model model) {
			return Handlers.ran(model.getAttribute("salaries"));
		}

	}

	@RestController
	static class PreFiltered {

		@PreFilter("filterObject == authentication.name")
		@PreAuthorize("!#names.isEmpty()")
		@GetMapping("/filtered")
		public String page(@RequestParam List<String> names) {
			return Handlers.ran();
		}

	}

	@RestController
	static class RuledFiltered {

		@PreFilter("filterObject == authentication.name")
		@AuthorizeRequest("!#names.isEmpty()")
		@GetMapping("/filtered")
		public String page(@RequestParam List<String> names) {
			return Handlers.ran();
		}

	}

	@RestController
	static class PrePermission {

		@PreAuthorize("hasPermission(1, 'read')")
		@GetMapping("/permission")
		public String page() {
			return Handlers.ran();
		}

	}

}
