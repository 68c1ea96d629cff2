package io.github.authorizerequest.internal.enforce;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.enforce.InterceptorFixtures.Interceptors;
import io.github.authorizerequest.internal.enforce.InterceptorFixtures.Word;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.servlet.http.HttpServletRequest;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.format.FormatterRegistry;
import org.springframework.format.annotation.NumberFormat;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static io.github.authorizerequest.internal.enforce.InterceptorFixtures.STEPS;
import static io.github.authorizerequest.internal.enforce.InterceptorFixtures.TENANT;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * A rule is decided as early as what it reads allows, and in the handler's state.
 */
class MomentsTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = SecondServlet
			.addTo(App.of(Shop.class, Notes.class, Orders.class, Interceptors.class, Events.class), Shop.class,
					Interceptors.class)
			.serve();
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
	@ValueSource(strings = { "", "/second" })
	void aValueIsReadInTheLocaleThatAnInterceptorSets(String servlet) {
		app.denies("A", servlet + "/pay?amount=99.000&locale=de");
		assertThat(app.allows("A", servlet + "/pay?amount=99.000&locale=en").body()).isEqualTo("99.000");
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "/second" })
	void aBeanSeesWhatAnInterceptorSets(String servlet) {
		app.allows("mallory as A", servlet + "/orders/1", "X-Tenant", "acme");
		app.denies("owen as A", servlet + "/orders/1", "X-Tenant", "acme");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			A    | /role          | 200 | interceptor granted model handler postHandle
			B    | /role          | 403 | denied
			owen as B | /name          | 403 | denied
			A    | /bean/yes      | 200 | interceptor converter bean granted model handler postHandle
			A    | /bean/no       | 403 | interceptor converter bean denied
			B    | /bean/yes      | 403 | denied
			A    | /late?word=yes | 200 | interceptor model converter bean granted handler postHandle
			A    | /late?word=no  | 403 | interceptor model converter bean denied
			B    | /late?word=yes | 403 | denied
			""")
	void eachRequestHasOneDecisionAtItsMoment(String caller, String path, int status, String steps) {
		assertThat(app.send(caller, path)).extracting(Reply::status, Reply::runs)
			.containsExactly(status, (status == 200) ? 1 : 0);
		// The response may arrive before the server has finished.
		Awaitility.await().untilAsserted(() -> assertThat(String.join(" ", STEPS)).isEqualTo(steps));
	}

	@ParameterizedTest
	@ValueSource(strings = { "/role", "/bean/yes", "/late?word=yes" })
	void aGrantDoesNotSurviveAnotherCaller(String path) {
		app.denies("A", path, "X-Become", "B");
		assertThat(STEPS).containsOnlyOnce("denied").doesNotContain("granted");
		STEPS.clear();
		app.allows("A", path, "X-Become", "mallory as A");
		assertThat(STEPS).containsOnlyOnce("granted");
	}

	@Test
	void anInterceptorThatAnswersIsBehindARuleOnTheCallerAlone() {
		app.denies("B", "/role", "X-Cached", "yes");
		STEPS.clear();
		app.stops(204, "A", "/role", "X-Cached", "yes");
		Awaitility.await().until(() -> STEPS.equals(List.of("interceptor", "granted")));
		app.stops(204, "A", "/bean/no", "X-Cached", "yes");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "owner=mallory", "owner=owen&owner=mallory", "Owner=mallory", "owner%5B%5D=mallory", "owner=" })
	void aParameterCannotGiveAFormAnotherValueThanThePaths(String query) {
		for (String handler : List.of("notes", "record", "renamed", "model")) {
			app.denies("owen as A", "/users/owen/" + handler + "?" + query);
		}
		app.denies("owen as A", "POST /users/owen/notes " + query, "Content-Type", "application/x-www-form-urlencoded");
	}

	@Test
	void aFormThatAgreesWithThePathPasses() {
		for (String path : List.of("notes", "notes?owner=owen", "notes?ownerName=mallory", "record", "renamed",
				"model")) {
			assertThat(app.allows("owen as A", "/users/owen/" + path, "Owner", "mallory").body()).isEqualTo("owen");
			app.denies("mallory as A", "/users/owen/" + path);
		}
		app.allows("owen as A", "/users/owen/other?owner=mallory");
	}

	@Test
	void aRuleReadsALazyCollectionUnderOpenInView() {
		try (App jpa = App.of(Teams.class).serve()) {
			jpa.bean(TransactionTemplate.class).executeWithoutResult((status) -> jpa.bean(Teams.class).create());
			jpa.guards("/teams/1", "owen as A", "mallory as A");
			jpa.guards("/teams/1/direct", "owen as A", "mallory as A");
		}
	}

	@Component("orders")
	static class Orders {

		public boolean owns(Authentication caller, long id) {
			return caller.getName().equals("acme".equals(TENANT.get()) ? "mallory" : "owen");
		}

		public boolean likes(Word word) {
			STEPS.add("bean");
			return word.text().equals("yes");
		}

	}

	@RestController
	static class Shop {

		@ModelAttribute
		void model() {
			STEPS.add("model");
		}

		@AuthorizeRequest("#amount <= 100")
		@GetMapping("/pay")
		String pay(@RequestParam @NumberFormat BigDecimal amount) {
			return Handlers.ran(amount);
		}

		@AuthorizeRequest("@orders.owns(authentication, #id)")
		@GetMapping("/orders/{id}")
		String order(@PathVariable long id) {
			return ran();
		}

		@AuthorizeRequest("hasRole('A')")
		@GetMapping("/role")
		String role() {
			return ran();
		}

		@AuthorizeRequest("principal.username.startsWith('m') or authentication.name == 'root'")
		@GetMapping("/name")
		String name() {
			return ran();
		}

		@AuthorizeRequest("@orders.likes(#word) and hasRole('A')")
		@GetMapping("/bean/{word}")
		String bean(@PathVariable Word word) {
			return ran();
		}

		@AuthorizeRequest("@orders.likes(#word) and !hasRole('B')")
		@GetMapping("/late")
		String late(Word word) {
			return ran();
		}

		private static String ran() {
			STEPS.add("handler");
			return Handlers.ran();
		}

	}

	@RestController
	@RequestMapping("/users/{owner}")
	@AuthorizeRequest("#owner == authentication.name")
	static class Notes {

		@RequestMapping("/notes")
		String notes(Search search) {
			return Handlers.ran(search.owner);
		}

		@GetMapping("/record")
		String record(Query query) {
			return Handlers.ran(query.owner());
		}

		@GetMapping("/renamed")
		String renamed(Optional<Renamed> query) {
			return Handlers.ran(query.orElseThrow().who());
		}

		@GetMapping("/model")
		String model(@ModelAttribute Search search) {
			return Handlers.ran(search.owner);
		}

		@GetMapping("/other")
		String other(Locale locale) {
			return Handlers.ran();
		}

	}

	public static class Search {

		private String owner;

		public void setOwner(String owner) {
			this.owner = owner;
		}

	}

	record Query(String owner) {
	}

	record Renamed(@BindParam("owner") String who) {
	}

	static class Events implements DecisionListener {

		@Override
		public void decided(String handler, Authentication caller, HttpServletRequest request,
				AuthorizationResult result) {
			STEPS.add(result.isGranted() ? "granted" : "denied");
		}

	}

	@Entity(name = "Team")
	public static class Team {

		@Id
		private long id = 1;

		@ElementCollection
		private Set<String> members = new HashSet<>(Set.of("owen"));

		public Set<String> getMembers() {
			return this.members;
		}

	}

	@RestController("teams")
	@ImportAutoConfiguration({ DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class,
			TransactionAutoConfiguration.class })
	static class Teams implements WebMvcConfigurer {

		@PersistenceContext
		private EntityManager entities;

		@Bean
		static PersistenceManagedTypes managedTypes() {
			return PersistenceManagedTypes.of(Team.class.getName());
		}

		@Override
		public void addFormatters(FormatterRegistry registry) {
			registry.addConverter(String.class, Team.class, (id) -> this.entities.find(Team.class, Long.valueOf(id)));
		}

		void create() {
			this.entities.persist(new Team());
		}

		public boolean has(long id, String member) {
			return this.entities.find(Team.class, id).getMembers().contains(member);
		}

		@AuthorizeRequest("@teams.has(#id, authentication.name)")
		@GetMapping("/teams/{id}")
		String team(@PathVariable long id) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#team.members.contains(authentication.name)")
		@GetMapping("/teams/{team}/direct")
		String direct(@PathVariable Team team) {
			return Handlers.ran();
		}

	}

}
