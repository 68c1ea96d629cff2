package io.github.authorizerequest.internal.handlers;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Handlers with and without a rule.
 */
public final class UnannotatedFixtures {

	private UnannotatedFixtures() {
	}

	@RestController
	public static class Forgotten {

		@GetMapping("/forgotten")
		String forgotten() {
			return Handlers.ran();
		}

	}

	@RestController
	public static class Marked {

		@AuthorizeRequest("permitAll")
		@GetMapping("/marked")
		String marked() {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	public static class Functional {

		@Bean
		RouterFunction<ServerResponse> routes() {
			return RouterFunctions.route()
				.GET("/functional", (request) -> ServerResponse.ok().body(Handlers.ran()))
				.build();
		}

	}

}
