package io.github.authorizerequest.howto;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;
import org.springframework.util.AntPathMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

class DatabaseTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Database.class, Grants.class, ShopController.class).start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void fillTheTable() {
		run("""
				drop table if exists grants;
				create table grants (username varchar, permission varchar);
				insert into grants values ('rita', 'orders:read'), ('carl', 'orders:*'), ('ada', '**'),
						('anonymousUser', '**')
				""");
	}

	@Test
	void aPlainPermissionGrantsOnlyItself() {
		app.guards("/orders", "rita as -", "nobody as -");
		app.denies("rita as -", "POST /refunds");
	}

	@Test
	void oneStarStandsForOnePartOfAName() {
		app.allows("carl as -", "/orders");
		app.allows("carl as -", "POST /refunds");
		app.denies("carl as -", "/orders/export");
		app.denies("carl as -", "/staff");
	}

	@Test
	void twoStarsStandForAnyNumberOfParts() {
		app.allows("ada as -", "/orders/export");
		app.allows("ada as -", "/staff");
	}

	@Test
	void aChangedRowHoldsFromTheNextRequest() {
		app.guards("POST /refunds", "carl as -", "rita as -");
		run("update grants set username = 'rita' where username = 'carl'");
		app.guards("POST /refunds", "rita as -", "carl as -");
	}

	@Test
	void anAnonymousCallerGetsNothingFromAUserOfThatName() {
		app.denies(App.ANONYMOUS, "/orders");
	}

	@Test
	void aFailingQueryDenies() {
		run("drop table grants");
		app.denies("ada as -", "/orders");
	}

	private static void run(String sql) {
		app.bean(JdbcClient.class).sql(sql).update();
	}

	@Component("grants")
	static class Grants {

		private final AntPathMatcher wildcards = new AntPathMatcher(":");

		private final JdbcClient jdbc;

		Grants(JdbcClient jdbc) {
			this.jdbc = jdbc;
		}

		public boolean has(Authentication caller, String permission) {
			return this.jdbc.sql("select permission from grants where username = ?")
				.param(caller.getName())
				.query(String.class)
				.list()
				.stream()
				.anyMatch((granted) -> this.wildcards.match(granted, permission));
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("isAuthenticated() and @grants.has(authentication, '{value}')")
	@interface Needs {

		String value();

	}

	@RestController
	static class ShopController {

		@Needs("orders:refund")
		@PostMapping("/refunds")
		String refund() {
			return Handlers.ran();
		}

		@Needs("orders:read")
		@GetMapping("/orders")
		String orders() {
			return Handlers.ran();
		}

		@Needs("orders:export:all")
		@GetMapping("/orders/export")
		String export() {
			return Handlers.ran();
		}

		@Needs("staff:read")
		@GetMapping("/staff")
		String staff() {
			return Handlers.ran();
		}

	}

	static class Database {

		@Bean
		EmbeddedDatabase database() {
			return new EmbeddedDatabaseBuilder().setType(EmbeddedDatabaseType.H2).generateUniqueName(true).build();
		}

		@Bean
		JdbcClient jdbc(EmbeddedDatabase database) {
			return JdbcClient.create(database);
		}

	}

}
