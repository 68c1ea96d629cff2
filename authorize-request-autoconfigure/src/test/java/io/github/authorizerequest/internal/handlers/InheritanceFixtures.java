package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Controllers that inherit their rules.
 */
public final class InheritanceFixtures {

	private InheritanceFixtures() {
	}

	@RestController
	@AuthorizeRequest("hasRole('A')")
	public static class Base {

		@GetMapping("/inherited")
		public String inherited() {
			return Handlers.ran();
		}

		@AuthorizeRequest("hasRole('C')")
		@GetMapping("/own")
		String own() {
			return Handlers.ran();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Repeatable(Roles.class)
	@AuthorizeRequest("hasRole('{value}')")
	@interface IsRole {

		String value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@interface Roles {

		IsRole[] value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@AuthorizeRequest("principal == '{valeu}'")
	@interface Misspelt {

		String value();

	}

	@IsRole("A")
	interface Left {

		@IsRole("A")
		void both();

	}

	@IsRole("B")
	interface Right {

		@IsRole("B")
		void both();

	}

	@RestController
	static class Competing implements Left, Right {

		@Override
		@GetMapping("/both")
		public void both() {
		}

		@GetMapping("/classes")
		void classes() {
		}

		@IsRole("A")
		@AuthorizeRequest("permitAll")
		@GetMapping("/twice")
		void twice() {
		}

		@IsRole("A")
		@IsRole("B")
		@GetMapping("/repeated")
		void repeated() {
		}

		@Misspelt("x")
		@GetMapping("/misspelt")
		void misspelt() {
		}

	}

}
