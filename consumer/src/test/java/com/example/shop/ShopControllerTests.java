package com.example.shop;

import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.BDDMockito.given;

@WebMvcTest(ShopController.class)

class ShopControllerTests {

	@Autowired
	private MockMvcTester mvc;

	@MockitoBean(name = "orders")
	private Orders orders;

	@Test
	@WithMockUser(roles = "MANAGER")
	void aManagerSeesReports() {
		assertThat(this.mvc.get().uri("/reports")).hasStatusOk();
	}

	@Test
	@WithMockUser(roles = "USER")
	void aUserDoesNot() {
		assertThat(this.mvc.get().uri("/reports")).hasStatus(403).bodyText().isEmpty();
	}

	@Test
	@WithMockUser
	void anOwnerSeesOnlyTheirOrder() {
		given(this.orders.owns(any(), eq(1L))).willReturn(true);
		assertThat(this.mvc.get().uri("/orders/1")).hasStatusOk();
		assertThat(this.mvc.get().uri("/orders/2")).hasStatus(403).bodyText().isEmpty();
	}

}
