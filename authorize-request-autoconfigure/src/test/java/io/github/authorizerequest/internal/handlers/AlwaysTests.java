package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.Test;

import org.springframework.core.annotation.AliasFor;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class AlwaysTests {

	private static final String TENANT = "#tenant == authentication.name";

	@Test
	void theRuleHoldsBesidesWhicheverRuleAppliesToTheHandler() {
		try (App app = App.of(Invoices.class, Ledger.class, Notes.class)
			.with("authorize-request.unannotated=fail")
			.start()) {
			for (String path : List.of("/invoices/admin", "/ledger/own", "/ledger/inherited", "/notes/admin")) {
				app.guards("/acme" + path, "acme as ADMIN", "other as ADMIN");
				app.denies("acme as USER", "/acme" + path);
			}
			for (String path : List.of("/invoices/plain", "/invoices/open", "/ledger/open")) {
				app.guards("/acme" + path, "acme as USER", "other as ADMIN");
				app.denies(App.ANONYMOUS, "/acme" + path);
			}
		}
	}

	@Test
	void severalSuchRulesAllHoldAndReplaceNoOtherClassRule() {
		try (App app = App.of(Audits.class).with("authorize-request.unannotated=deny").start()) {
			app.guards("/acme/audits/inherited", "acme as AUDITOR,CLERK", "other as AUDITOR,CLERK");
			app.denies("acme as AUDITOR", "/acme/audits/inherited");
			app.denies("acme as CLERK", "/acme/audits/inherited");
			app.guards("/acme/audits/open", "acme as AUDITOR", "acme as CLERK");
		}
	}

	@Test
	void linksAndTheMapSeeOneRule() {
		try (App app = App.of(Invoices.class).start()) {
			assertThat(app.rules().accessMap().routes()).filteredOn((route) -> route.path().endsWith("/admin"))
				.singleElement()
				.satisfies((route) -> {
					assertThat(route.rule()).isEqualTo("(" + TENANT + ") and (hasRole('ADMIN'))");
					assertThat(route.declaredAt()).isEqualTo("Invoices and Invoices#admin");
					assertThat(route.access().get("ADMIN").verdict()).isEqualTo(AccessMap.Verdict.DEPENDS);
					assertThat(route.access().get("authenticated").verdict()).isEqualTo(AccessMap.Verdict.DENIED);
				});
			assertThat(app.rules().canAccess(HeaderLogin.caller("acme as ADMIN"), "GET", "/acme/invoices/admin"))
				.isTrue();
			assertThat(app.rules().canAccess(HeaderLogin.caller("other as ADMIN"), "GET", "/acme/invoices/admin"))
				.isFalse();
		}
	}

	@Test
	void onAMethodItIsRefusedEvenIfAnOverrideHasARuleOfItsOwn() {
		assertThat(App.of(OnMethods.class).refusal()).contains("always = true is for a class or an interface",
				"OnMethods#direct is a method", "OnMethods#composed is a method", "Overridden#page is a method");
	}

	@Test
	void aHandlerThatCannotMeetTheRuleStopsStartUp() {
		assertThat(App.of(WithoutTenant.class).refusal()).contains("WithoutTenant#page", "no such variable");
	}

	@Test
	void permitAllDoesNotExcuseAMethodThatNoRequestMappingReaches() {
		assertThat(App.of(Chat.class).refusal()).contains("Chat#say (@MessageMapping)", "the rule on OfATenant");
	}

	@Test
	void onAServiceItIsStray() {
		assertThat(App.of(Billing.class).refusal()).contains("Billing is not a controller");
	}

	@RestController
	@RequestMapping("/{tenant}/invoices")
	@AuthorizeRequest(value = TENANT, always = true)
	static class Invoices {

		@GetMapping("/plain")
		String plain() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@GetMapping("/admin")
		String admin() {
			return Handlers.ran();
		}

	}

	@AuthorizeRequest(value = TENANT, always = true)
	interface OfATenant {

	}

	abstract static class Pages {

		@GetMapping("/inherited")
		String inherited() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/open")
		String open() {
			return Handlers.ran();
		}

	}

	abstract static class TenantPages extends Pages implements OfATenant {

	}

	@RestController
	@RequestMapping("/{tenant}/ledger")
	@AuthorizeRequest("hasRole('ADMIN')")
	static class Ledger extends TenantPages {

		@GetMapping("/own")
		String own() {
			return Handlers.ran();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest(value = "#{value} == authentication.name", always = true)
	@interface Own {

		String value();

	}

	@RestController
	@Own("tenant")
	@AuthorizeRequest("hasRole('ADMIN')")
	static class Notes {

		@GetMapping("/{tenant}/notes/admin")
		String admin() {
			return Handlers.ran();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("hasRole('{role}')")
	@interface Needs {

		String role();

		@AliasFor(annotation = AuthorizeRequest.class)
		boolean always() default false;

	}

	@Needs(role = "CLERK")
	abstract static class ClerkPages extends TenantPages {

	}

	@RestController
	@RequestMapping("/{tenant}/audits")
	@Needs(role = "AUDITOR", always = true)
	static class Audits extends ClerkPages {

	}

	interface Overridden {

		@AuthorizeRequest(value = "denyAll", always = true)
		String page();

	}

	@RestController
	static class OnMethods implements Overridden {

		@AuthorizeRequest(value = "permitAll", always = true)
		@GetMapping("/direct")
		String direct() {
			return Handlers.ran();
		}

		@Own("tenant")
		@GetMapping("/{tenant}")
		String composed() {
			return Handlers.ran();
		}

		@Override
		@AuthorizeRequest("permitAll")
		@GetMapping("/page")
		public String page() {
			return Handlers.ran();
		}

	}

	@RestController
	static class WithoutTenant implements OfATenant {

		@AuthorizeRequest("permitAll")
		@GetMapping("/page")
		String page() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Chat implements OfATenant {

		@GetMapping("/{tenant}")
		String page() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/{tenant}/say")
		@MessageMapping("/say")
		String say() {
			return Handlers.ran();
		}

	}

	static class Billing implements OfATenant {

	}

}
