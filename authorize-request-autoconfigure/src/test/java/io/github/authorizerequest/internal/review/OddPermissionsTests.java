package io.github.authorizerequest.internal.review;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Each rule comes from a property, so that one controller can be faulty and then mended.
 */
class OddPermissionsTests {

	@ParameterizedTest
	@ValueSource(strings = { "hasAuthority('%s')", "@can.use('%s')", "hasAnyAuthority(\"%s\")" })
	void findsAnotherControllersPermissionUntilItIsMended(String form) {
		assertThat(found(form, "store:truck:export", "store:van:import")).hasSize(1)
			.extractingByKey("GET /vans/export", InstanceOfAssertFactories.STRING)
			.contains("store:truck:export, which belongs to Trucks", "change it to store:van:export");
		assertThat(found(form, "store:van:export", "store:van:import")).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "hasAuthority('%s')", "@can.use('%s')" })
	void findsAChangeUnderThePermissionToRead(String form) {
		assertThat(found(form, "store:van:export", "store:van:list")).hasSize(1)
			.extractingByKey("POST /vans/importTable", InstanceOfAssertFactories.STRING)
			.contains("asks only for store:van:list, a permission to read");
	}

	@Test
	void passesOverAPermissionThatNoOtherControllerOwns() {
		assertThat(found("hasAuthority('%s')", "store:report:export", "store:van:import")).isEmpty();
	}

	@Test
	void tellsChangesFromSearchesAndFromWritesWithASecondCondition() {
		assertThat(found(App.of(Notes.class, Can.class, Enabled.class))).containsOnlyKeys("DELETE /notes/{id}",
				"PUT /notes/{id}", "POST /notes", "POST /notes/batch-delete");
	}

	@Test
	void passesOverTheWholeOfAPartAndAControllerThatMixesNames() {
		assertThat(found(App.of(Trucks.class, Tyres.class, Dashboard.class, Can.class, Enabled.class))).isEmpty();
	}

	@Test
	void readsTheApplicationsOwnAnnotation() {
		assertThat(found(App.of(Depots.class).with("authorize-request.guard-annotations=" + Needs.class.getName())))
			.containsOnlyKeys("DELETE /depots");
	}

	private static Map<String, String> found(String form, String export, String load) {
		return found(App.of(Vans.class, Trucks.class, Can.class, Enabled.class)
			.with("export=" + form.formatted(export), "load=" + form.formatted(load)));
	}

	private static Map<String, String> found(App application) {
		try (App app = application.start()) {
			return app.rules()
				.review()
				.findings()
				.stream()
				.filter((each) -> each.kind().equals("odd-permission"))
				.collect(Collectors.toMap(AccessReview.Finding::subject, AccessReview.Finding::message));
		}
	}

	@Configuration(proxyBeanMethods = false)
	@EnableMethodSecurity
	static class Enabled {

	}

	@Component("can")
	static class Can {

		public boolean use(String permission) {
			return !permission.isEmpty();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@interface Needs {

		String[] value();

	}

	@RestController
	static class Vans {

		@PreAuthorize("hasAuthority('store:van:list')")
		@GetMapping("/vans")
		void list() {
		}

		@PreAuthorize("hasAuthority('store:van:list')")
		@PostMapping("/vans/search")
		void search() {
		}

		@PreAuthorize("hasAuthority('store:van:edit')")
		@PutMapping("/vans")
		void edit() {
		}

		@PreAuthorize("hasAuthority('store:truck:list')")
		@GetMapping("/vans/{id}/trucks")
		void towedBy() {
		}

		@AuthorizeRequest("${export}")
		@GetMapping("/vans/export")
		void export() {
		}

		@AuthorizeRequest("${load}")
		@PostMapping("/vans/importTable")
		void load() {
		}

	}

	@RestController
	static class Trucks {

		@PreAuthorize("@can.use('store:truck:list')")
		@GetMapping("/trucks")
		void list() {
		}

		@PreAuthorize("@can.use('store:truck:export')")
		@PostMapping("/trucks/export")
		void export() {
		}

	}

	@RestController
	static class Tyres {

		@PreAuthorize("hasAuthority('store:truck-tyre:list')")
		@GetMapping("/tyres")
		void list() {
		}

		@PreAuthorize("hasAuthority('store:truck-tyre:edit')")
		@PutMapping("/tyres")
		void edit() {
		}

		@PreAuthorize("hasAuthority('store:truck:list')")
		@GetMapping("/tyres/worn")
		void worn() {
		}

	}

	@RestController
	static class Dashboard {

		@PreAuthorize("hasAuthority('store:sales:list')")
		@GetMapping("/dashboard/money")
		void money() {
		}

		@PreAuthorize("hasAuthority('store:truck:list')")
		@GetMapping("/dashboard/fleet")
		void fleet() {
		}

	}

	@RestController
	static class Notes {

		@PreAuthorize("hasAuthority('note:read')")
		@DeleteMapping("/notes/{id}")
		void drop() {
		}

		@PreAuthorize("hasAuthority('note.read')")
		@PutMapping("/notes/{id}")
		void put() {
		}

		@PreAuthorize("@can.use('note_view')")
		@PostMapping("/notes")
		void createNote() {
		}

		@PreAuthorize("hasAuthority('note:read')")
		@PostMapping("/notes/batch-delete")
		void several() {
		}

		@PreAuthorize("hasAuthority('note:read')")
		@PostMapping("/notes/by-tags")
		void byTags() {
		}

		@PreAuthorize("hasAuthority('note:read')")
		@PostMapping("/notes/changes")
		void findByUpdateTime() {
		}

		@PreAuthorize("hasAuthority('note:read')")
		@PutMapping("/notes/{id}/read")
		void markRead() {
		}

		@PreAuthorize("hasAuthority('note:read') and hasRole('EDITOR')")
		@PatchMapping("/notes/{id}")
		void patch() {
		}

	}

	@RestController
	static class Depots {

		@Needs("depot:list")
		@GetMapping("/depots")
		void list() {
		}

		@Needs("depot:list")
		@DeleteMapping("/depots")
		void clear() {
		}

	}

}
