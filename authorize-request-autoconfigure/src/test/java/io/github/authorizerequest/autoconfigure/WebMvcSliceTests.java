package io.github.authorizerequest.autoconfigure;

import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.servlet.MockMvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

@WebMvcTest(properties = "authorize-request.role-hierarchy=ADMIN > MANAGER")
class WebMvcSliceTests {

	@Autowired
	private MockMvc mvc;

	@Test
	@WithMockUser(roles = "ADMIN")
	void allows() throws Exception {
		this.mvc.perform(get("/reports")).andExpect(status().isOk());
	}

	@Test
	@WithMockUser
	void denies() throws Exception {
		int runs = Handlers.runs();
		this.mvc.perform(get("/reports")).andExpect(status().isForbidden());
		assertThat(Handlers.runs()).isEqualTo(runs);
	}

	@SpringBootConfiguration
	@Import(Reports.class)
	static class Application {

	}

}
