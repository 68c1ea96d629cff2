package io.github.authorizerequest.sample;

import java.io.IOException;
import java.nio.file.Path;

import io.github.authorizerequest.AuthorizeRequestRules;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.TypeExcludeFilter;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.filter.annotation.TypeExcludeFilters;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.test.context.ActiveProfiles;

/**
 * Takes the snapshot of what is deployed, as the manual shows it. Under this profile the
 * tests' own settings and {@link TestOnlyController} would each change the map.
 */
@SpringBootTest(classes = SampleApplication.class,
		properties = "spring.config.location=optional:file:target/classes/,optional:file:target/classes/config/")
@ActiveProfiles("prod")
@TypeExcludeFilters(AccessTests.MainOnly.class)
class AccessTests {

	@Test
	void accessIsAsReviewed(@Autowired AuthorizeRequestRules rules) {
		rules.accessMap().verify(Path.of("src/test/resources/access.txt"));
	}

	static class MainOnly extends TypeExcludeFilter {

		@Override
		public boolean match(MetadataReader type, MetadataReaderFactory factory) throws IOException {
			return type.getResource().getURL().getPath().contains("/test-classes/");
		}

		@Override
		public boolean equals(Object other) {
			return other instanceof MainOnly;
		}

		@Override
		public int hashCode() {
			return 1;
		}

	}

}
