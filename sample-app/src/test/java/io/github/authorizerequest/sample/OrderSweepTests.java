package io.github.authorizerequest.sample;

import java.nio.file.Path;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.test.AccessSweep;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.web.servlet.MockMvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyLong;
import static org.mockito.BDDMockito.willReturn;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;

@SpringBootTest
@AutoConfigureMockMvc
class OrderSweepTests {

	@Autowired
	private MockMvc mvc;

	@MockitoSpyBean
	private Orders orders;

	@Test
	void noStrangerGetsIn() {
		sweep().review().verify(Path.of("src/test/resources/strangers.txt"));
	}

	@Test
	void aLoosenedOwnerCheckIsFound() {
		willReturn(true).given(this.orders).owns(any(), anyLong());
		assertThat(sweep().review().findings()).extracting(AccessReview.Finding::kind, AccessReview.Finding::subject)
			.containsExactly(tuple("stranger-gets-in", "GET /orders/{id}"));
	}

	private AccessSweep sweep() {
		return AccessSweep.of(this.mvc)
			.owner(user("manager").roles("MANAGER"))
			.stranger(user("colleague").roles("MANAGER"))
			.value("/orders/**", "id", "2")
			.value("owner", "manager");
	}

}
