package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.MockMvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

/**
 * Tests that name a few classes, and so have no auto-configuration but MockMvc's.
 */
class MockMvcSliceTests {

	private static void guards(MockMvc mvc, String path, int allowed) throws Exception {
		mvc.perform(get(path).with(user("a").roles("MANAGER"))).andExpect(status().is(allowed));
		int runs = Handlers.runs();
		mvc.perform(get(path).with(user("a"))).andExpect(status().isForbidden());
		assertThat(Handlers.runs()).isEqualTo(runs);
	}

	@Nested
	@SpringBootTest(classes = SecurityConfiguration.class)
	@AutoConfigureMockMvc
	class Alone {

		@Test
		void hasTheRulesBean(@Autowired MockMvc mvc) throws Exception {
			guards(mvc, "/files", 404);
		}

	}

	@Nested
	@SpringBootTest(classes = { SecurityConfiguration.class, Reports.class })
	@AutoConfigureMockMvc
	class WithAController {

		@Test
		void enforcesItsRule(@Autowired MockMvc mvc) throws Exception {
			guards(mvc, "/reports", 200);
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class SecurityConfiguration {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, AuthorizeRequestRules rules) {
			return http
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/files")
					.access(rules.access("hasRole('MANAGER')"))
					.requestMatchers(rules.annotatedHandlers())
					.permitAll()
					.anyRequest()
					.denyAll())
				.build();
		}

	}

}
