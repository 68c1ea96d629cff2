package io.github.authorizerequest.howto;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

class PermissionsTests {

	private static final String SETTINGS = """
			authorize-request.role-hierarchy=ADMIN > EDITOR > doc:write > doc:read, VIEWER > doc:read
			authorize-request.known-authorities=doc:read, doc:write
			""";

	@Test
	void aRoleCarriesThePermissionsBelowIt() {
		try (App app = App.of(DocumentController.class).with(SETTINGS.split("\n")).start()) {
			app.guards("POST /docs", "EDITOR", "VIEWER");
			app.allows("ADMIN", "POST /docs");
		}
	}

	@RestController
	static class DocumentController {

		@AuthorizeRequest("hasAuthority('doc:write')")
		@PostMapping("/docs")
		String create() {
			return Handlers.ran();
		}

	}

}
