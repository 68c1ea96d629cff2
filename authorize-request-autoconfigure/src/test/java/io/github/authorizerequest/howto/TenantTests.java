package io.github.authorizerequest.howto;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.http.HttpHeaders;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

class TenantTests {

	@Test
	void anAdminOfAnotherTenantIsDenied() {
		try (App app = App.of(Users.class, InvoiceController.class).start()) {
			app.allows(null, "/acme/invoices", login("USER@acme"));
			app.stops(403, null, "/acme/invoices", login("USER@other"));
			app.allows(null, "DELETE /acme/invoices/1", login("ADMIN@acme"));
			app.stops(403, null, "DELETE /acme/invoices/1", login("USER@acme"));
			app.stops(403, null, "DELETE /acme/invoices/1", login("ADMIN@other"));
			app.denies(App.ANONYMOUS, "/acme/invoices");
		}
	}

	private static String[] login(String name) {
		return new String[] { "Authorization", "Basic " + HttpHeaders.encodeBasicAuth(name, "password", null) };
	}

	@RestController
	@RequestMapping("/{tenant}/invoices")
	@AuthorizeRequest(value = "#tenant == principal.tenant", always = true)
	static class InvoiceController {

		@GetMapping
		List<Invoice> list(@PathVariable String tenant) {
			return List.of(new Invoice(Handlers.ran()));
		}

		@AuthorizeRequest("hasRole('ADMIN')")
		@DeleteMapping("/{id}")
		void delete(@PathVariable String tenant, @PathVariable long id) {
			Handlers.ran();
		}

	}

	record Invoice(String text) {
	}

	static class Users implements UserDetailsService {

		@Override
		public UserDetails loadUserByUsername(String name) {
			return new TenantUser(name);
		}

	}

	/**
	 * A user whose name is a role and a tenant, as in {@code ADMIN@acme}.
	 */
	public static class TenantUser extends User {

		private static final long serialVersionUID = 1L;

		TenantUser(String name) {
			super(name, "{noop}password", AuthorityUtils.createAuthorityList("ROLE_" + name.split("@")[0]));
		}

		public String getTenant() {
			return getUsername().split("@")[1];
		}

	}

}
