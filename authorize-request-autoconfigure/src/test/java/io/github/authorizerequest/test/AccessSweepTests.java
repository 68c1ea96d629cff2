package io.github.authorizerequest.test;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Writing;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.test.context.TestSecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.DefaultMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.view.RedirectView;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.security.test.web.servlet.setup.SecurityMockMvcConfigurers.springSecurity;

class AccessSweepTests {

	@TempDir
	Path directory;

	@ParameterizedTest
	@CsvSource({ "handler,GET /handler/{orderId}", "service,GET /service", "rule,GET /rule/{orderId}",
			"child,GET /mine/items/{itemId}",
			"pay,POST /orders/{orderId}/pay headers(X-Mode=live) consumes(application/vnd.shop+json)",
			"deleteItem,DELETE /orders/{orderId}/items/{itemId}" })
	void findsAMissingCheck(String fault, String route) {
		try (App app = shop(fault)) {
			assertThat(found(sweep(app).withWrites())).containsExactly("stranger-gets-in " + route);
		}
	}

	@Test
	void findsNothingInTheMendedTwinAndDeletesLast() {
		try (App app = shop("")) {
			assertThat(found(sweep(app))).isEmpty();
			assertThat(app.bean(SweptShop.class).writes).isEmpty();
			assertThat(found(sweep(app).withWrites())).isEmpty();
			assertThat(app.bean(SweptShop.class).writes).containsExactly("pay carol", "deleteItem carol",
					"delete carol");
		}
	}

	@Test
	void restoredDataKeepsTheEvidenceAfterAStrangersDelete() {
		try (App app = shop("delete")) {
			Runnable restore = () -> app.bean(SweptShop.class).orders.put(7L, "carol");
			assertThat(found(sweep(app).withWrites())).contains("stranger-gets-in DELETE /orders/{orderId}",
					"untried DELETE /orders/{orderId}/items/{itemId}");
			restore.run();
			assertThat(found(sweep(app).withWrites(restore)))
				.containsExactly("stranger-gets-in DELETE /orders/{orderId}");
		}
	}

	@Test
	void aRouteWithoutEvidenceIsUntriedAndSaysWhy() {
		try (App app = shop("")) {
			Map<String, String> messages = callers(app).value("orderId", "7")
				.value("/rule/**", "orderId", "8")
				.value("/service", "orderId", "seven")
				.review()
				.findings()
				.stream()
				.collect(Collectors.toMap((each) -> each.kind() + " " + each.subject(), AccessReview.Finding::message));
			assertThat(messages).hasSize(3);
			assertThat(messages.get("untried GET /mine/items/{itemId}")).contains("value(\"itemId\", ...)");
			assertThat(messages.get("untried GET /service")).contains("failed too, with 400");
			assertThat(messages.get("stranger-gets-in GET /rule/{orderId}")).contains("the stranger got 200");
			assertThat(found(sweep(app).skip("/mine/**", "slow").skip("GET /handler/{id}", "slow"))).isEmpty();
		}
	}

	@Test
	void anErrorIsNoRefusalUnlessTheTeamSaysHowToTell() {
		try (App app = App.of(SweptShop.class, Odd.class).start()) {

			assertThat(found(sweep(app))).containsExactly("stranger-gets-in GET /odd/code/{orderId}",
					"stranger-gets-in GET /odd/stream/{orderId}", "untried GET /odd/locked/{orderId}",
					"untried GET /odd/throws/{orderId}");
			assertThat(sweep(app).review().findings().get(2).message()).contains("The owner is locked out, with 403");
			assertThat(found(sweep(app).refusedIf((body) -> body.contains("403"))))
				.doesNotContain("stranger-gets-in GET /odd/code/{orderId}")
				.hasSize(3);
		}
	}

	@Test
	void aFilterMayGuardByApiKeyAndTheTestsOwnUserDoesNotLeak() {
		for (boolean guards : List.of(true, false)) {
			try (App app = App.of(Keyed.class).start()) {
				Filter keys = (request, response, chain) -> {
					String key = ((HttpServletRequest) request).getHeader("X-Key");
					if (key == null || (guards && ((HttpServletRequest) request).getServletPath().startsWith("/apps/")
							&& !key.equals("s3cret"))) {
						((HttpServletResponse) response).sendError(401);
						return;
					}
					chain.doFilter(request, response);
				};
				TestSecurityContextHolder.setAuthentication(HeaderLogin.caller("ADMIN"));
				MockMvc mvc = builder(app).apply(springSecurity()).addFilters(keys).build();
				assertThat(found(AccessSweep.of(mvc)
					.owner(key("s3cret"))
					.stranger(key("other"))
					.value("app", "a b")
					.skip("/admin/**", "for the next test")))
					.isEqualTo(guards ? List.of() : List.of("stranger-gets-in GET /apps/{app}"));
				assertThat(AccessSweep.of(mvc)
					.owner(key("s3cret"))
					.stranger(key("other"))
					.value("app", "a")
					.review()
					.findings()).anySatisfy((each) -> assertThat(each.message()).contains("locked out"));
				assertThat(TestSecurityContextHolder.getContext().getAuthentication().getAuthorities())
					.hasToString("[ROLE_ADMIN]");
			}
			finally {
				TestSecurityContextHolder.clearContext();
			}
		}
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "spring.mvc.apiversion.use.header=X-Version", "spring.mvc.apiversion.use.query-parameter=v",
					"spring.mvc.apiversion.use.media-type-parameter[application/json]=v" })
	void meetsVersionsAndTheServletsPath(String version) {
		try (App app = App.of(SweptShop.class, Versioned.class).with(version, "spring.mvc.servlet.path=/api").start()) {
			assertThat(found(sweep(app))).containsExactly("stranger-gets-in GET /api/versioned/{orderId} version(2+)");
		}
	}

	@Test
	void holdsStatusesToAFileWithWideningsFirst() throws IOException {
		Path file = this.directory.resolve("statuses.txt");
		try (App app = shop("")) {
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> sweep(app).verify(file))
				.withMessageContaining("There is no file");
			Writing.on(() -> sweep(app).caller("the boss", user("boss")).verify(file));
			assertThat(file).content()
				.startsWith("authorize-request sweep statuses, format 1\n")
				.contains(
						"GET /handler/{orderId} | anonymous: 302 login | owner: 200 | stranger: 404 | the boss: 404\n",
						"DELETE /orders/{orderId} | not sent\n")
				.doesNotContain("secret", "carol");
			Files.writeString(file,
					"\ufeff" + Files.readString(file).replace("\n", " \r\n").replace("{orderId}", "{id}"));
			sweep(app).caller("the boss", user("boss")).verify(file);
		}
		try (App app = shop("rule")) {
			assertThatExceptionOfType(AssertionError.class).isThrownBy(
					() -> sweep(app).value("/service", "orderId", "9").caller("the boss", user("boss")).verify(file))
				.withMessageContaining(
						"Wider:\n    GET /rule/{orderId}: stranger got 403, now 200; the boss got 403, now 200\n\nNarrower:\n    GET /service: owner got 200, now 404");
			Files.writeString(file, "GET /orders\n", StandardOpenOption.APPEND);
			assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> sweep(app).verify(file))
				.withMessageContaining("line 11 is not");
		}
	}

	@Test
	void mistakesAreLoud() {
		try (App app = shop("")) {
			assertThatIllegalStateException()
				.isThrownBy(
						() -> AccessSweep.of(app.mvc()).owner(user("carol")).stranger((request) -> request).review())
				.withMessageContaining("Nothing works for the stranger");
			assertThatIllegalStateException()
				.isThrownBy(() -> sweep(app).value("orderID", "7").skip("/gone/**", "old").review())
				.withMessageContaining("No route takes the value \"orderID\", or the skip of /gone/**");
			assertThatIllegalStateException()
				.isThrownBy(() -> AccessSweep.of(app.mvc())
					.owner((request) -> request)
					.stranger(user("dave"))
					.value("orderId", "7")
					.review())
				.withMessageContainingAll("Nothing works for the owner", "302 login");
			assertThatIllegalStateException()
				.isThrownBy(() -> AccessSweep.of(builder(app).build()).verify(this.directory.resolve("none")))
				.withMessageContaining("does not run Spring Security's filters");
			assertThatIllegalStateException().isThrownBy(() -> AccessSweep.of(app.mvc()).review())
				.withMessageContaining("owner(...) and stranger(...)");
			assertThatIllegalStateException().isThrownBy(
					() -> AccessSweep.of(MockMvcBuilders.standaloneSetup(new Keyed()).build()).verify(this.directory))
				.withMessageContaining("standaloneSetup");
			assertThatIllegalArgumentException().isThrownBy(() -> sweep(app).skip("orders", "why"))
				.withMessageContaining("no path pattern");
			assertThatIllegalArgumentException().isThrownBy(() -> sweep(app).caller("owner", user("eve")))
				.withMessageContaining("already a caller");
		}
	}

	@Test
	void findsAChildThatIsNotTiedToItsCheckedParent() {
		for (String fault : List.of("tie", "")) {
			try (App app = App.of(SweptShop.class, Children.class).with("shop.faulty=" + fault).start()) {
				assertThat(found(sweep(app).strangersValue("orderId", "8"))).isEqualTo(fault.isEmpty() ? List.of()
						: List.of("stranger-gets-in GET /parents/{orderId}/items/{itemId}"));
			}
		}
	}

	@Test
	void doubtfulAnswersAndIdsInOtherPlacesDoNotPass() {
		try (App app = App.of(SweptShop.class, Doubtful.class).start()) {
			assertThat(found(sweep(app).withWrites().skip("DELETE /orders/**", "not here"))).containsExactly(
					"stranger-gets-in DELETE /shares/{orderId}",
					"stranger-gets-in POST /uploads/{orderId} consumes(multipart/form-data)", "untried GET /files/**",
					"untried GET /form", "untried GET /header", "untried POST /cancel/{orderId}");
		}
	}

	@Test
	void writesPassTheCsrfCheckOfASinglePageApplication() {
		try (App app = App.of(Spa.class).start()) {
			assertThat(found(callers(app).value("id", "7").withWrites()))
				.containsExactly("stranger-gets-in PUT /notes/{id}");
		}
	}

	@Test
	void aFillerIsNobodysValueAndAFormsFieldMayBeNested() {
		try (App app = App.of(SweptShop.class, Search.class).start()) {
			assertThat(found(sweep(app))).containsExactly("untried GET /search");
			assertThat(found(sweep(app).filler("q", "pens"))).isEmpty();
			assertThat(found(sweep(app).filler("q", "pens").value("by.name", "carol")))
				.containsExactly("stranger-gets-in GET /search");
		}
	}

	private static App shop(String fault) {
		return App.of(SweptShop.class).with("shop.faulty=" + fault).start();
	}

	private static DefaultMockMvcBuilder builder(App app) {
		return MockMvcBuilders.webAppContextSetup((WebApplicationContext) app.context());
	}

	private static AccessSweep callers(App app) {
		return AccessSweep.of(builder(app).apply(springSecurity()).build()).owner(user("carol")).stranger(user("dave"));
	}

	private static AccessSweep sweep(App app) {
		return callers(app).value("orderId", "7").value("itemId", "70");
	}

	private static RequestPostProcessor key(String key) {
		return (request) -> {
			request.addHeader("X-Key", key);
			return request;
		};
	}

	private static List<String> found(AccessSweep sweep) {
		return sweep.review().findings().stream().map((each) -> each.kind() + " " + each.subject()).toList();
	}

	@RestController
	static class Odd {

		@GetMapping("/odd/code/{orderId}")
		String code(Principal caller) {
			return caller.getName().equals("carol") ? "{\"code\":200}" : "{\"code\":403}";
		}

		@GetMapping("/odd/throws/{orderId}")
		String fails(Principal caller) {
			Assert.state(caller.getName().equals("carol"), "no such order");
			return "order";
		}

		@AuthorizeRequest("hasRole('NOBODY')")
		@GetMapping("/odd/locked/{orderId}")
		String locked() {
			return "order";
		}

		@GetMapping("/odd/stream/{orderId}")
		SseEmitter stream() {
			return new SseEmitter(-1L);
		}

	}

	@RestController
	static class Versioned {

		@GetMapping(path = "/versioned/{orderId}", version = "2+")
		String order() {
			return "order";
		}

	}

	@RestController
	static class Keyed {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http
				.authorizeHttpRequests(
						(urls) -> urls.requestMatchers("/admin/**").hasRole("ADMIN").anyRequest().permitAll())
				.build();
		}

		@GetMapping({ "/apps/{app}", "/admin/{app}" })
		String app() {
			return "app";
		}

	}

	@RestController
	record Children(SweptShop shop) {

		@AuthorizeRequest("@shopRules.owns(#orderId, authentication.name)")
		@GetMapping("/parents/{orderId}/items/{itemId}")
		ResponseEntity<Void> item(@PathVariable long orderId, @PathVariable long itemId, Principal caller) {
			return ResponseEntity
				.status((itemId / 10 == orderId || this.shop.owns("tie", 0, caller.getName())) ? 200 : 404)
				.build();
		}

	}

	@RestController
	static class Doubtful {

		private boolean cancelled;

		private boolean shared;

		@PostMapping("/cancel/{orderId}")
		RedirectView cancel() {
			RedirectView view = new RedirectView(this.cancelled ? "/orders?error" : "/orders?cancelled");
			this.cancelled = true;
			return view;
		}

		@AuthorizeRequest("@shopRules.owns(#orderId, authentication.name)")
		@PostMapping("/shares/{orderId}")
		void share(@PathVariable long orderId) {
			this.shared = true;
		}

		@DeleteMapping("/shares/{orderId}")
		ResponseEntity<Void> unshare() {
			return ResponseEntity.status(this.shared ? 200 : 404).build();
		}

		@PostMapping(path = "/uploads/{orderId}", consumes = "multipart/form-data")
		void upload(@RequestParam MultipartFile file) {
		}

		@GetMapping("/header")
		void header(@RequestHeader("X-Account-Id") long account) {
		}

		@GetMapping("/form")
		void form(Query query) {
		}

		@GetMapping("/files/**")
		void files() {
		}

		record Query(Long accountId) {
		}

	}

	@RestController
	static class Spa {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.csrf((csrf) -> csrf.spa())
				.authorizeHttpRequests((urls) -> urls.anyRequest().authenticated())
				.build();
		}

		@PutMapping("/notes/{id}")
		void save() {
		}

	}

	@RestController
	static class Search {

		@GetMapping("/search")
		void search(@RequestParam String q, Filters filters) {
		}

		record Filters(Person by) {
		}

		record Person(String name) {
		}

	}

}
