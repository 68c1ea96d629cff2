package io.github.authorizerequest.internal.snapshot;

import java.nio.file.Path;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.AccessMap.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds an application to the file that release 0.1.0 wrote from it.
 */
class Format1Tests {

	private static final Path RELEASED = Path.of("src/test/resources/shop-format-1.txt");

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void passesThoughTheMapNowSeesMore(CapturedOutput output) {
		AccessMap map = Shop.map(Staff.class);
		assertThat(map.callers()).contains("OWNER", "GUEST", "AUDITOR", "CLERK", "FILES", "PAY", "'PAY'");
		assertThat(map.routes()).extracting(Route::kind).contains(Kind.FUNCTION, Kind.VIEW, Kind.RESOURCES);
		map.verify(RELEASED);
		assertThat(output).contains("has format 1, which holds no method security");
	}

	// Release 0.1.0 fails on each of these changes.
	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			shop.open=/profile | GET /profile: anonymous was denied, now allowed
			shop.open=/office | GET /office: anonymous was depends, now allowed
			shop.open=/audit | GET /audit: anonymous was depends, now allowed
			shop.office=isAuthenticated() | GET /office: authenticated was depends, now allowed
			shop.office=denyAll | GET /office: anonymous was depends, now denied
			shop.audit=isAuthenticated() | GET /audit: authenticated was depends, now allowed
			shop.admin=ADMIN,NEW | GET /admin: NEW was denied, now allowed
			shop.admin=ADMIN,B | GET /admin: B was denied, now allowed
			shop.admin=ADMIN,PAY | GET /admin: 'PAY' was denied, now allowed
			shop.admin=ADMIN,GUEST | GET /admin: GUEST was denied, now allowed
			shop.admin=ADMIN,AUDITOR | GET /admin: AUDITOR was denied, now allowed
			shop.admin=OWNER | ADMIN was allowed, now denied
			shop.grant=x | now has the rule @grants.has('x')
			shop.second=permitAll | GET /twice (2): authenticated was denied, now allowed
			shop.vault=hasRole('A') and (hasRole('B') or hasRole('D')) | D is a new caller
			authorize-request.enabled=false | GET /books: authenticated was depends, now allowed
			""")
	void stillCatchesWhatItCaught(String setting, String change) {
		Snapshots.changes(Shop.map(Staff.class, setting), RELEASED).contains(change);
	}

}
