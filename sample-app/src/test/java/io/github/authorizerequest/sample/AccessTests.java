package io.github.authorizerequest.sample;

import java.nio.file.Path;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.test.DeployedContextLoader;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.ContextConfiguration;

/**
 * Takes the snapshot of what is deployed, as the manual shows it. Under this profile the
 * tests' own settings and {@link TestOnlyController} would each change the map.
 */
@SpringBootTest
@ContextConfiguration(loader = DeployedContextLoader.class)
@ActiveProfiles("prod")
class AccessTests {

	@Test
	void accessIsAsReviewed(@Autowired AuthorizeRequestRules rules) {
		rules.accessMap().verify(Path.of("src/test/resources/access.txt"));
	}

	@Test
	void theFileThatTheLastReleaseWroteStillPasses(@Autowired AuthorizeRequestRules rules) {
		rules.accessMap().verify(Path.of("src/test/resources/access-format-3.txt"));
	}

	@Test
	void eachFindingIsAccepted(@Autowired AuthorizeRequestRules rules) {
		Path accepted = Path.of("src/test/resources/accepted.txt");
		rules.writePage(Path.of("target/access.html"), accepted);
		rules.review().verify(accepted);
	}

}
