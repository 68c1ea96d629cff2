package io.github.authorizerequest.support;

import io.github.authorizerequest.AuthorizeRequest;

/**
 * Superclasses for controllers in another package.
 */
public final class OtherPackage {

	private OtherPackage() {
	}

	public static class Visible {

		@AuthorizeRequest("hasRole('A')")
		protected String shown() {
			return "";
		}

	}

	public static class Hidden {

		@AuthorizeRequest("permitAll")
		void shown() {
		}

	}

}
