package io.github.authorizerequest.internal.snapshot;

import java.nio.file.Path;

import io.github.authorizerequest.AccessMap;
import org.assertj.core.api.AbstractStringAssert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

final class Snapshots {

	private Snapshots() {
	}

	/**
	 * The message with which the map fails to match the file.
	 */
	static AbstractStringAssert<?> changes(AccessMap map, Path file) {
		return assertThat(assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> map.verify(file))
			.actual()
			.getMessage());
	}

	static Path write(AccessMap map, Path file) {
		System.setProperty("access.snapshot.write", "true");
		try {
			map.verify(file);
			return file;
		}
		finally {
			System.clearProperty("access.snapshot.write");
		}
	}

}
