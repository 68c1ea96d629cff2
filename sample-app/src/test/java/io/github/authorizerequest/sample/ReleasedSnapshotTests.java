package io.github.authorizerequest.sample;

import java.nio.file.Path;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequestRules;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;

/**
 * Holds the sample, as release 0.1.0 had it, to the file which that release wrote.
 */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class ReleasedSnapshotTests {

	@Test
	void theReleasedFileStillPasses(@Autowired AuthorizeRequestRules rules) {
		rules.accessMap().verify(Path.of("src/test/resources/access-format-1.txt"));
	}

	@TestConfiguration(proxyBeanMethods = false)
	static class AsReleased {

		@Bean
		static BeanDefinitionRegistryPostProcessor withoutLaterControllers() {
			return (registry) -> {
				for (String name : List.of("noteController", "accountController")) {
					if (registry.containsBeanDefinition(name)) {
						registry.removeBeanDefinition(name);
					}
				}
			};
		}

	}

}
