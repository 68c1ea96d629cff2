package io.github.authorizerequest.internal.servlet;

import java.util.Collections;

import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;

import org.springframework.mock.web.MockHttpServletRequest;

import static org.assertj.core.api.Assertions.assertThat;

class AttributeShieldTests {

	@Test
	void showsTheRequestsAttributesWithItsOwnChangesAndKeepsThoseToItself() {
		MockHttpServletRequest request = new MockHttpServletRequest();
		request.setAttribute("kept", 1);
		request.setAttribute("removed", 2);
		HttpServletRequest scratch = new AttributeShield(request);
		scratch.removeAttribute("removed");
		scratch.setAttribute("added", 3);
		assertThat(Collections.list(scratch.getAttributeNames())).containsExactly("kept", "added");
		assertThat(scratch.getAttribute("kept")).isEqualTo(1);
		assertThat(Collections.list(request.getAttributeNames())).containsExactly("kept", "removed");
	}

}
