package io.github.authorizerequest.autoconfigure;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.SpringApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.catchThrowable;

class BootVersionCheckTests {

	@ParameterizedTest
	@ValueSource(strings = { "3.5.16", "3.0.0-M1", "2.7.18" })
	void anOldVersionIsNamedWithThoseSupported(String version) {
		Throwable failure = catchThrowable(() -> BootVersionCheck.check(version));
		assertThat(new StartupFailureAnalyzer().analyze(failure).getDescription()).contains("4.0, 4.1 and 4.2",
				"runs on Spring Boot " + version);
	}

	@ParameterizedTest
	@ValueSource(strings = { "4.0.0", "4.3.0-SNAPSHOT", "10.1.0" })
	void aNewerVersionIsNotRefused(String version) {
		assertThatNoException().isThrownBy(() -> BootVersionCheck.check(version));
	}

	@Test
	void eachApplicationRunsTheCheck() {
		assertThat(new SpringApplication(Object.class).getInitializers())
			.hasAtLeastOneElementOfType(BootVersionCheck.class);
	}

}
