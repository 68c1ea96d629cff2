package io.github.authorizerequest.internal.handlers;

import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;

/**
 * An application with Spring Data REST.
 */
public final class DataRestFixtures {

	private DataRestFixtures() {
	}

	@ImportAutoConfiguration({ DataRestAutoConfiguration.class, JacksonAutoConfiguration.class })
	public static class Rest {

	}

}
