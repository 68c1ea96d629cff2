package io.github.authorizerequest.internal.review;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.function.Supplier;

import io.github.authorizerequest.support.Handlers;
import org.aopalliance.intercept.MethodInvocation;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.parameters.P;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * Handlers whose method security is sound or broken.
 */
final class BrokenRuleFixtures {

	private BrokenRuleFixtures() {
	}

	@Configuration(proxyBeanMethods = false)
	@EnableMethodSecurity
	static class Enabled {

		@Bean
		Checks checks() {
			return new Checks();
		}

	}

	public static class Checks {

		public static final String GONE = "GONE";

		public boolean owns(long id) {
			return id == 1;
		}

		public boolean ownsAll(List<Long> ids) {
			return ids.stream().allMatch(this::owns);
		}

		public boolean any(Object value) {
			return value != null;
		}

		public void require(long id) {
			if (!owns(id)) {
				throw new AccessDeniedException("not the owner");
			}
		}

		public String setting() {
			return "true";
		}

		boolean hidden() {
			return true;
		}

	}

	@RestController
	static class Faulty {

		@PreAuthorize("hasRole('ADMIN'")
		@GetMapping("/syntax")
		String syntax() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRol('ADMIN')")
		@GetMapping("/function")
		String function() {
			return Handlers.ran();
		}

		@PreAuthorize("ADMIN")
		@GetMapping("/bare")
		String bare() {
			return Handlers.ran();
		}

		@PreAuthorize("@cheks.owns(#id)")
		@GetMapping("/bean")
		String bean(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.own(#id)")
		@GetMapping("/method")
		String method(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.hidden()")
		@GetMapping("/hidden")
		String hidden() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN', 'USER')")
		@GetMapping("/count")
		String count() {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.any(#orderId)")
		@GetMapping("/variable")
		String variable(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.any(#id)")
		@GetMapping("/renamed")
		String renamed(@P("order") @RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.any(#p1)")
		@GetMapping("/index")
		String index(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.any(#org)")
		@GetMapping("/path/{org}")
		String path() {
			return Handlers.ran();
		}

		@PreAuthorize("hasIpAddress('127.0.0.1')")
		@GetMapping("/address")
		String address() {
			return Handlers.ran();
		}

		@PreAuthorize("#id = 1")
		@GetMapping("/assign")
		String assign(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.setting()")
		@GetMapping("/text")
		String text() {
			return Handlers.ran();
		}

		@PreAuthorize("#id == '1'")
		@GetMapping("/never")
		String never(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('${app.role}')")
		@GetMapping("/placeholder")
		String placeholder() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAnyRole('ADMIN,USER')")
		@GetMapping("/commas")
		String commas() {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.require(#id) and true")
		@GetMapping("/nothing")
		String nothing(@RequestParam long id) {
			return Handlers.ran();
		}

		@PostAuthorize("@checks.own(returnObject)")
		@GetMapping("/after")
		String after() {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.owns(#ids)")
		@GetMapping("/first")
		String first(@RequestParam List<Long> ids) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.owns(#ids.toArray())")
		@GetMapping("/array")
		String array(@RequestParam List<Long> ids) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Sound {

		@PreAuthorize("hasRole('ADMIN') and @checks.owns(#id)")
		@GetMapping("/plain")
		String plain(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.owns(#p0) and @checks.owns(#a0)")
		@GetMapping("/index")
		String index(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.owns(#order)")
		@GetMapping("/named")
		String named(@P("order") @RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.any(this) and @checks.any(#root.this)")
		@GetMapping("/self")
		String self() {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.require(#id)")
		@GetMapping("/throwing")
		String throwing(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN') ? @checks.require(#id) : false")
		@GetMapping("/branch")
		String branch(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.setting() and hasRole('ROLE_ADMIN')")
		@GetMapping("/converted")
		String converted() {
			return Handlers.ran();
		}

		@PreAuthorize("(#mine = @checks.owns(#id)) != null and #mine")
		@GetMapping("/local")
		String local(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.any('${not.ours}')")
		@GetMapping("/dollar")
		String dollar() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN') or hasPermission(#id, 'Order', read)")
		@GetMapping("/permission")
		String permission(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("principal.username == authentication.name")
		@GetMapping("/principal")
		String principal() {
			return Handlers.ran();
		}

		@PreAuthorize("@checks.ownsAll(#ids)")
		@GetMapping("/list")
		String list(@RequestParam List<Long> ids) {
			return Handlers.ran();
		}

		@PostAuthorize("returnObject != null")
		@GetMapping("/after")
		String after() {
			return Handlers.ran();
		}

		@PreAuthorize("!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!true")
		@GetMapping("/deep")
		String deep() {
			return Handlers.ran();
		}

	}

	@RestController
	static class AbsentParameter {

		@PreAuthorize("@checks.any(#studies)")
		@PostMapping("/enrichments")
		String enrichments(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("hasAnyRole('SU', 'ROLE_' + #project.toUpperCase() + '_RESEARCHER')")
		@GetMapping("/whitelist")
		String whitelist() {
			return Handlers.ran();
		}

	}

	@RestController
	static class PresentParameter {

		@PreAuthorize("@checks.any(#studies)")
		@PostMapping("/enrichments")
		String enrichments(@RequestParam List<String> studies) {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('SU')")
		@GetMapping("/whitelist")
		String whitelist() {
			return Handlers.ran();
		}

	}

	@RestController
	static class RoleForAuthority {

		@PreAuthorize("hasAnyRole('pay', 'refund')")
		@GetMapping("/payments")
		String payments() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole(@checks.GONE)")
		@GetMapping("/constant")
		String constant() {
			return Handlers.ran();
		}

	}

	@RestController
	static class AuthorityAsSuch {

		@PreAuthorize("hasAnyAuthority('pay', 'refund')")
		@GetMapping("/payments")
		String payments() {
			return Handlers.ran();
		}

	}

	@RestController
	static class OwnFunctions {

		@PreAuthorize("isMember(#id)")
		@GetMapping("/member")
		String member(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("#tenant == 'acme'")
		@GetMapping("/tenant")
		String tenant() {
			return Handlers.ran();
		}

		@PreAuthorize("isMembr(#id)")
		@GetMapping("/misspelt")
		String misspelt(@RequestParam long id) {
			return Handlers.ran();
		}

		@PreAuthorize("@cheks.owns(#id)")
		@GetMapping("/bean")
		String bean(@RequestParam long id) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Competing {

		@Admins
		@Users
		@GetMapping("/both")
		String both() {
			return Handlers.ran();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@PreAuthorize("hasRole('ADMIN')")
	@interface Admins {

	}

	@Retention(RetentionPolicy.RUNTIME)
	@PreAuthorize("hasRole('USER')")
	@interface Users {

	}

	/**
	 * Has a function of its own, and a variable that only a caller with a login gets.
	 */
	static class OwnHandler extends DefaultMethodSecurityExpressionHandler {

		@Override
		public EvaluationContext createEvaluationContext(Supplier<? extends Authentication> caller,
				MethodInvocation call) {
			StandardEvaluationContext context = (StandardEvaluationContext) super.createEvaluationContext(caller, call);
			context.setRootObject(new OwnRoot());
			if (caller.get().getPrincipal() instanceof UserDetails) {
				context.setVariable("tenant", "acme");
			}
			return context;
		}

	}

	static class NeedsALogin extends OwnHandler {

		@Override
		public EvaluationContext createEvaluationContext(Supplier<? extends Authentication> caller,
				MethodInvocation call) {
			Assert.isInstanceOf(UserDetails.class, caller.get().getPrincipal());
			return super.createEvaluationContext(caller, call);
		}

	}

	public static class OwnRoot {

		public boolean isMember(long id) {
			return id == 1;
		}

	}

}
