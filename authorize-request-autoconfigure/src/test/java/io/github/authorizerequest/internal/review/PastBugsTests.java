package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.stream.Stream;

import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.http.HttpMethod;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static io.github.authorizerequest.internal.review.Reviews.LOGIN;
import static io.github.authorizerequest.internal.review.Reviews.app;
import static io.github.authorizerequest.internal.review.Reviews.startAndFind;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Each cause of an access bug that public applications have mended, rebuilt small: first
 * with the fault, and then mended.
 */
class PastBugsTests {

	private static final Site.Urls READ_OR_WRITE = (urls, rules) -> urls.requestMatchers(HttpMethod.POST, "/api/**")
		.hasAuthority("WRITE")
		.anyRequest()
		.hasAuthority("READ");

	static Stream<Arguments> handlers() {
		return Stream.of(Arguments.of(LOGIN, Settings.class, SettingsMended.class, "no-rule DELETE /settings/global"),
				Arguments.of(LOGIN, Tokens.class, TokensMended.class, "no-rule * /tokens/page"),
				Arguments.of(LOGIN, Exports.class, ExportsMended.class, "no-rule GET /export/{study}.zip"),
				Arguments.of(READ_OR_WRITE, Licences.class, LicencesMended.class, "no-rule POST /api/licences/upload"),
				Arguments.of(LOGIN, Posts.class, PostsMended.class, "odd-permission GET /posts/export"),
				Arguments.of(LOGIN, Tables.class, TablesMended.class, "odd-permission POST /tables/importTable"),
				Arguments.of(LOGIN, Lists.class, ListsMended.class, "broken-rule GET /whitelist"));
	}

	@ParameterizedTest
	@MethodSource("handlers")
	void inAHandler(Site.Urls urls, Class<?> faulty, Class<?> mended, String finding) {
		assertThat(startAndFind(app(urls, faulty, Config.class))).containsExactly(finding);
		assertThat(startAndFind(app(urls, mended, Config.class))).isEmpty();
	}

	@Test
	void methodSecurityIsOff() {
		assertThat(startAndFind(App.of(SettingsMended.class))).contains("not-enforced DELETE /settings/global",
				"not-enforced PATCH /settings/global");
		assertThat(startAndFind(app(LOGIN, SettingsMended.class))).isEmpty();
	}

	@Test
	void aRoleIsAskedForWhereThereIsAnAuthority() {
		String known = "authorize-request.known-roles=ADMIN";
		assertThat(startAndFind(app(LOGIN, Payments.class).with(known))).containsExactly("broken-rule GET /payments");
		assertThat(startAndFind(app(LOGIN, PaymentsMended.class).with(known))).isEmpty();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			/api/v1/admin/**                  | /api/*/admin/**  | /actuator/health | no-rule GET /api/v2/admin/users
			/api/*/admin/** /api/.*           | /api/*/admin/**  | /actuator/health | unused-url-rule /api/.*
			/api/*/admin/**                   | /api/*/admin/**  | /actuator/*      | open-endpoint /actuator/metrics
			/api/*/admin/**                   | /api/*/admin/**  | /actuator/metrics | open-endpoint /actuator/metrics
			/api/*/admin/**                   | /api/*/admin/**  | /actuator**      | unused-url-rule /actuator**
			""")
	void inAUrlRule(String admin, String mendedAdmin, String open, String finding) {
		assertThat(versions(admin, open)).containsExactly(finding);
		assertThat(versions(mendedAdmin, "/actuator/health")).isEmpty();
	}

	private static List<String> versions(String admin, String open) {
		try (App app = app((urls, rules) -> urls.requestMatchers(admin.split(" "))
			.hasRole("ADMIN")
			.requestMatchers(open)
			.permitAll()
			.anyRequest()
			.authenticated(), Versions.class).with("management.endpoints.web.exposure.include=health,metrics")
			.serveAll()) {
			return Reviews.found(app);
		}
	}

	@RestController
	static class Versions {

		@GetMapping({ "/api/v1/admin/users", "/api/v2/admin/users" })
		public String users() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Config {

		@PreAuthorize("hasAuthority('system:config:list')")
		@GetMapping("/config")
		public String list() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('system:config:export')")
		@GetMapping("/config/export")
		public String export() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Settings {

		@PreAuthorize("hasRole('ADMIN')")
		@PatchMapping("/settings/global")
		public String patch() {
			return Handlers.ran();
		}

		@DeleteMapping("/settings/global")
		public String delete() {
			return Handlers.ran();
		}

	}

	@RestController
	static class SettingsMended {

		@PreAuthorize("hasRole('ADMIN')")
		@PatchMapping("/settings/global")
		public String patch() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN')")
		@DeleteMapping("/settings/global")
		public String delete() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Tokens {

		@PreAuthorize("hasAuthority('token_del')")
		@DeleteMapping("/tokens/{id}")
		public String delete() {
			return Handlers.ran();
		}

		@RequestMapping("/tokens/page")
		public String page() {
			return Handlers.ran();
		}

	}

	@RestController
	static class TokensMended {

		@PreAuthorize("hasAuthority('token_del')")
		@DeleteMapping("/tokens/{id}")
		public String delete() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('token_del')")
		@RequestMapping("/tokens/page")
		public String page() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Exports {

		@GetMapping("/export/{study}.zip")
		public String export(@PathVariable String study) {
			return Handlers.ran();
		}

	}

	@RestController
	static class ExportsMended {

		@PreAuthorize("#study == authentication.name")
		@GetMapping("/export/{study}.zip")
		public String export(@PathVariable String study) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Licences {

		@PreAuthorize("hasRole('ADMIN')")
		@PostMapping("/api/licences/import")
		public String load() {
			return Handlers.ran();
		}

		@PostMapping("/api/licences/upload")
		public String upload() {
			return Handlers.ran();
		}

	}

	@RestController
	static class LicencesMended {

		@PreAuthorize("hasRole('ADMIN')")
		@PostMapping("/api/licences/import")
		public String load() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole('ADMIN')")
		@PostMapping("/api/licences/upload")
		public String upload() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Posts {

		@PreAuthorize("hasAuthority('system:post:list')")
		@GetMapping("/posts")
		public String list() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('system:post:add')")
		@PostMapping("/posts")
		public String add() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('system:config:export')")
		@GetMapping("/posts/export")
		public String export() {
			return Handlers.ran();
		}

	}

	@RestController
	static class PostsMended {

		@PreAuthorize("hasAuthority('system:post:list')")
		@GetMapping("/posts")
		public String list() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('system:post:add')")
		@PostMapping("/posts")
		public String add() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('system:post:export')")
		@GetMapping("/posts/export")
		public String export() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Tables {

		@PreAuthorize("hasAuthority('tool:gen:list')")
		@GetMapping("/tables")
		public String list() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('tool:gen:edit')")
		@PutMapping("/tables")
		public String edit() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('tool:gen:list')")
		@PostMapping("/tables/importTable")
		public String importTable() {
			return Handlers.ran();
		}

	}

	@RestController
	static class TablesMended {

		@PreAuthorize("hasAuthority('tool:gen:list')")
		@GetMapping("/tables")
		public String list() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('tool:gen:edit')")
		@PutMapping("/tables")
		public String edit() {
			return Handlers.ran();
		}

		@PreAuthorize("hasAuthority('tool:gen:import')")
		@PostMapping("/tables/importTable")
		public String importTable() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Lists {

		@PreAuthorize("hasRole('SU') or hasRole(#project + '_ADMIN')")
		@GetMapping("/whitelist")
		public String list() {
			return Handlers.ran();
		}

	}

	@RestController
	static class ListsMended {

		@PreAuthorize("hasRole('SU')")
		@GetMapping("/whitelist")
		public String list() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Payments {

		@PreAuthorize("hasAnyRole('PAY')")
		@GetMapping("/payments")
		public String list() {
			return Handlers.ran();
		}

	}

	@RestController
	static class PaymentsMended {

		@PreAuthorize("hasAnyAuthority('PAY')")
		@GetMapping("/payments")
		public String list() {
			return Handlers.ran();
		}

	}

}
