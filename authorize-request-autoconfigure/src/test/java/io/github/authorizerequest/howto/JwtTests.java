package io.github.authorizerequest.howto;

import java.nio.charset.StandardCharsets;
import java.util.Map;

import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jwt.JwsHeader;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class JwtTests {

	private static final SecretKey KEY = new SecretKeySpec(
			"a key that only this test signs with".getBytes(StandardCharsets.UTF_8), "HmacSHA256");

	@Test
	void aTokenNeedsTheScopeAndTheClaim() {
		try (App app = App.of(ResourceServer.class, ReportController.class).start()) {
			app.allows(null, "/acme/reports", bearer(Map.of("scope", "reports", "org", "acme")));
			app.stops(403, null, "/acme/reports", bearer(Map.of("scope", "mail", "org", "acme")));
			app.stops(403, null, "/acme/reports", bearer(Map.of("scope", "reports", "org", "other")));
			app.stops(403, null, "/acme/reports", bearer(Map.of("scope", "reports")));
			app.denies(App.ANONYMOUS, "/acme/reports");
		}
	}

	private static String[] bearer(Map<String, Object> claims) {
		JwtEncoderParameters token = JwtEncoderParameters.from(JwsHeader.with(MacAlgorithm.HS256).build(),
				JwtClaimsSet.builder().subject("alice").claims((all) -> all.putAll(claims)).build());
		return new String[] { "Authorization",
				"Bearer " + NimbusJwtEncoder.withSecretKey(KEY).build().encode(token).getTokenValue() };
	}

	@RestController
	static class ReportController {

		@AuthorizeRequest("hasAuthority('SCOPE_reports') and principal.claims['org'] == #org")
		@GetMapping("/{org}/reports")
		String reports(@PathVariable String org) {
			return Handlers.ran();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class ResourceServer {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.build();
		}

		@Bean
		JwtDecoder decoder() {
			return NimbusJwtDecoder.withSecretKey(KEY).build();
		}

	}

}
