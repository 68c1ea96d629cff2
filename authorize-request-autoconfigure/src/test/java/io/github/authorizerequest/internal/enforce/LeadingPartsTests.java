package io.github.authorizerequest.internal.enforce;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.format.FormatterRegistry;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.AccessDecisionVoter;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.access.vote.RoleVoter;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The parts of an {@code and} that come before the one that waits for an argument are
 * decided before any {@code @ModelAttribute} method.
 */
class LeadingPartsTests {

	private static final List<String> STEPS = new CopyOnWriteArrayList<>();

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Documents.class, Others.class, Events.class).start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void forget() {
		STEPS.clear();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			acme as USER  | /acme/documents/1?owner=acme  | 200 | realm model granted
			acme as USER  | /acme/documents/1?owner=other | 403 | realm model denied
			acme as USER  | /acme/documents/2?owner=acme  | 404 | realm model
			other as USER | /acme/documents/1?owner=other | 403 | realm denied
			other as USER | /acme/documents/2?owner=other | 403 | realm denied
			acme as GUEST | /acme/documents/2?owner=acme  | 403 | denied
			other as USER | /acme/one/2?owner=other       | 403 | realm denied
			acme as USER  | /acme/one/1?owner=acme        | 200 | realm model granted
			other as USER | /acme/trailing/1?owner=other  | 403 | model realm denied
			other as USER | /acme/either/1?owner=other    | 200 | model realm granted
			""")
	void eachPartIsAskedOnceAndEachRequestHasOneDecision(String caller, String path, int status, String steps) {
		assertThat(app.send(caller, path)).extracting(Reply::status, Reply::runs)
			.containsExactly(status, (status == 200) ? 1 : 0);
		assertThat(String.join(" ", STEPS)).isEqualTo(steps);
	}

	@Test
	void theyAreAskedAgainAboutACallerWhoWasReplacedSince() {
		app.denies("acme as USER", "/acme/documents/1?owner=other", "X-Become", "other as USER");
		assertThat(STEPS).containsExactly("realm", "model", "realm", "denied");
	}

	@Test
	void theyAreAskedAgainAboutAnObjectThatBindingMayHaveChanged() {
		app.allows("acme as USER", "/acme/shared/1?draft=acme");
		app.denies("acme as USER", "/acme/shared/1?draft=acme&owner=other");
	}

	@Test
	void aManagerThatMayOverruleThemIsAskedOnceAboutTheWholeRule() {
		try (App overruled = App.of(Documents.class, Others.class, Overruling.class).start()) {
			STEPS.clear();
			overruled.allows("root as USER", "/acme/documents/1?owner=other");
			overruled.denies("other as USER", "/acme/documents/1?owner=other");
			assertThat(STEPS).containsExactly("model", "realm", "voter", "model", "realm", "voter");
		}
	}

	public static class Document {

		private String owner;

		public String getOwner() {
			return this.owner;
		}

		public void setOwner(String owner) {
			this.owner = owner;
		}

	}

	static class Loading {

		@ModelAttribute
		Document document(@PathVariable long id, @RequestHeader("X-Become") Optional<String> become) {
			STEPS.add("model");
			become.ifPresent((name) -> SecurityContextHolder.getContext().setAuthentication(HeaderLogin.caller(name)));
			if (id != 1) {
				throw new ResponseStatusException(HttpStatus.NOT_FOUND);
			}
			return new Document();
		}

	}

	@RestController
	@AuthorizeRequest(value = "@realms.has(#realm, authentication)", always = true)
	static class Documents extends Loading {

		@AuthorizeRequest("hasRole('USER') and #document.owner == authentication.name")
		@GetMapping("/{realm}/documents/{id}")
		String edit(@ModelAttribute Document document) {
			return Handlers.ran();
		}

	}

	@RestController("realms")
	static class Others extends Loading implements WebMvcConfigurer {

		private Document loaded = new Document();

		public boolean has(String realm, Authentication caller) {
			STEPS.add("realm");
			return realm.equals(caller.getName());
		}

		// As a persistence context does, this gives both parameters one object.
		@Override
		public void addFormatters(FormatterRegistry registry) {
			registry.addConverter(String.class, Document.class, (owner) -> {
				this.loaded = new Document();
				this.loaded.setOwner(owner);
				return this.loaded;
			});
		}

		@ModelAttribute("form")
		Document form() {
			return this.loaded;
		}

		@AuthorizeRequest("isAuthenticated() and (@realms.has(#realm, authentication) and #document.owner != null)")
		@GetMapping("/{realm}/one/{id}")
		String one(@PathVariable String realm, @ModelAttribute Document document) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#document.owner != null and @realms.has(#realm, authentication)")
		@GetMapping("/{realm}/trailing/{id}")
		String trailing(@ModelAttribute Document document) {
			return Handlers.ran();
		}

		@AuthorizeRequest("@realms.has(#realm, authentication) or #document.owner != null")
		@GetMapping("/{realm}/either/{id}")
		String either(@ModelAttribute Document document) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#draft.owner == authentication.name and #form != null")
		@GetMapping("/{realm}/shared/{id}")
		String shared(@RequestParam Document draft, @ModelAttribute("form") Document form) {
			return Handlers.ran();
		}

	}

	static class Events implements DecisionListener {

		@Override
		public void decided(String handler, Authentication caller, HttpServletRequest request,
				AuthorizationResult result) {
			STEPS.add(result.isGranted() ? "granted" : "denied");
		}

	}

	@SuppressWarnings("deprecation")
	static class Overruling {

		@Bean
		AccessDecisionManager manager(@Qualifier("authorizeRequestVoter") AccessDecisionVoter<?> rules) {
			return new AffirmativeBased(List.of(rules, new RoleVoter() {

				@Override
				public int vote(Authentication caller, Object secured, Collection<ConfigAttribute> attributes) {
					STEPS.add("voter");
					return caller.getName().equals("root") ? ACCESS_GRANTED : ACCESS_ABSTAIN;
				}

			}));
		}

	}

}
