package io.github.authorizerequest.internal.enforce;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.handlers.FormFields;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;

import org.springframework.mock.web.MockMultipartFile;
import org.springframework.mock.web.MockMultipartHttpServletRequest;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A form object gets no other value than the one that the rule saw.
 */
class FormFieldsTests {

	@Test
	void noSpellingGivesTheFormAnotherOwner() {
		try (App app = App.of(Forms.class, Advised.class, ScopeAdvice.class).serve()) {
			for (String query : List.of("notes", "notes?owner=owen", "notes?!owner=mallory", "notes?_owner=on",
					"record?!owner=mallory", "advised")) {
				assertThat(app.allows("owen as USER", "/users/owen/" + query).body()).as(query).isEqualTo("owen");
			}
			for (String query : List.of("notes?owner=mallory", "notes?!Owner=mallory", "notes?_Owner=x",
					"notes?!owner%5B%5D=mallory", "notes?!%5Bowner%5D=mallory", "nested?owner.name=mallory",
					"nested?!owner.name=mallory", "nested?_owner.name=x", "advised?owner=mallory")) {
				app.denies("owen as USER", "/users/owen/" + query);
			}
			assertThat(app.rules().canAccess(HeaderLogin.caller("owen as USER"), "GET", "/users/owen/notes")).isTrue();
			// A binder takes headers too.
			assertThat(app.allows("owen as USER", "/users/owen/notes", "Owner", "mallory").body()).isEqualTo("owen");
			app.denies("owen as USER", "/users/owen/notes", "!Owner", "mallory");
			app.denies("owen as USER", "/users/owen/nested", "owner.name", "mallory");
			// As with method security, a rule on a parameter says nothing of another one.
			assertThat(app.allows("owen as USER", "/users/owen/declared?owner=mallory").body()).isEqualTo("mallory");
		}
	}

	@Test
	void aParameterThatIsNeverBoundRefusesNobody() {
		try (App app = App.of(Forms.class).serve()) {
			app.guards("/users/owen/user?owner=mallory", "owen as USER", "mallory as USER");
		}
	}

	@Test
	void aConflictingParameterIsDeniedWhateverFieldsTheFormSeemsToHave() {
		try (App app = App.of(Forms.class, Unlikely.class).serve()) {
			for (String form : List.of("renamed", "subtype")) {
				assertThat(app.allows("owen as USER", "/users/owen/" + form).body()).isEqualTo("owen");
				app.denies("owen as USER", "/users/owen/" + form + "?owner=mallory");
			}
			app.allows("owen as USER", "/users/owen/fieldless?text=mallory");
			app.denies("owen as USER", "/users/owen/fieldless?owner=mallory");
		}
	}

	@Test
	void aLaterParameterDoesNotChangeWhatTheRuleSaw() {
		try (App app = App.of(Edits.class, TwinEdits.class).serve()) {
			app.denies("owen as USER", "/twin/later?owner=mallory");
			app.denies("owen as USER", "/later?owner=mallory");
			app.allows("owen as USER", "/later");
		}
	}

	@Test
	void aModelMethodMayMakeASubtypeThatHasTheField() {
		try (App app = App.of(Subtyped.class).start()) {
			assertThat(app.allows("owen as USER", "/users/owen/any").body()).isEqualTo("owen");
			app.denies("owen as USER", "/users/owen/any?owner=mallory");
		}
	}

	@Test
	void aFileOfTheFieldsNameOverridesIt() {
		MockMultipartHttpServletRequest upload = new MockMultipartHttpServletRequest();
		upload.addFile(new MockMultipartFile("photo", new byte[1]));
		assertThat(FormFields.isOverridden(upload, "owner", "owen")).isFalse();
		upload.addFile(new MockMultipartFile("owner", new byte[1]));
		assertThat(FormFields.isOverridden(upload, "owner", "owen")).isTrue();
	}

	@RestController
	@AuthorizeRequest("#owner == authentication.name")
	static class Subtyped {

		@ModelAttribute("form")
		Object form() {
			return new Search();
		}

		@GetMapping("/users/{owner}/any")
		String any(@ModelAttribute("form") Object form) {
			return Handlers.ran(((Search) form).getOwner());
		}

	}

	@RestController
	@RequestMapping("/users/{owner}")
	@AuthorizeRequest("#owner == authentication.name")
	static class Unlikely {

		@ModelAttribute("base")
		Base base() {
			return new Search();
		}

		@GetMapping("/renamed")
		String renamed(Renamed form) {
			return Handlers.ran(form.who);
		}

		@GetMapping("/subtype")
		String subtype(Base base) {
			return Handlers.ran(((Search) base).getOwner());
		}

	}

	public static class Renamed {

		@BindParam("owner")
		private final String who;

		public Renamed(String who) {
			this.who = who;
		}

	}

	public static class Base {

	}

	public static class Search extends Base {

		private String owner;

		public String getOwner() {
			return this.owner;
		}

		public void setOwner(String owner) {
			this.owner = owner;
		}

	}

	public static class Person {

		private String name;

		public Person(String name) {
			this.name = name;
		}

		public String getName() {
			return this.name;
		}

		public void setName(String name) {
			this.name = name;
		}

	}

	public static class Nested {

		private Person owner;

		public Person getOwner() {
			return this.owner;
		}

		public void setOwner(Person owner) {
			this.owner = owner;
		}

	}

	public record Fixed(String owner) {
	}

	public record Text(String text) {
	}

	@RestController
	@RequestMapping("/users/{owner}")
	@AuthorizeRequest("#owner == authentication.name")
	static class Forms {

		@GetMapping("/notes")
		String notes(Search form) {
			return Handlers.ran(form.getOwner());
		}

		@GetMapping("/nested")
		String nested(Nested form) {
			return Handlers.ran(form.getOwner().getName());
		}

		@GetMapping("/record")
		String fixed(Fixed form) {
			return Handlers.ran(form.owner());
		}

		@GetMapping("/declared")
		String declared(@PathVariable String owner, Search form) {
			return Handlers.ran(form.getOwner());
		}

		@GetMapping("/fieldless")
		String fieldless(@ModelAttribute Text form) {
			return Handlers.ran();
		}

		@GetMapping("/user")
		String user(@AuthenticationPrincipal Search user) {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest("#owner == authentication.name")
	static class Advised {

		@GetMapping("/users/{owner}/advised")
		String notes(Model model) {
			return Handlers.ran(model.getAttribute("scope"));
		}

	}

	@ControllerAdvice(assignableTypes = Advised.class)
	static class ScopeAdvice {

		@ModelAttribute("scope")
		String scope(Search form) {
			return form.getOwner();
		}

	}

	static class Loading {

		@ModelAttribute("search")
		Search search(HttpServletRequest request) {
			Search search = new Search();
			search.setOwner("owen");
			request.setAttribute("current", search);
			return search;
		}

	}

	@RestController
	static class Edits extends Loading {

		@GetMapping("/later")
		@AuthorizeRequest("#current.owner == authentication.name")
		String later(@RequestAttribute Search current, @ModelAttribute("search") Search form) {
			return Handlers.ran(current.getOwner());
		}

	}

	@RestController
	@EnableMethodSecurity
	static class TwinEdits extends Loading {

		@GetMapping("/twin/later")
		@PreAuthorize("#current.owner == authentication.name")
		String later(@RequestAttribute Search current, @ModelAttribute("search") Search form) {
			return Handlers.ran(current.getOwner());
		}

	}

}
