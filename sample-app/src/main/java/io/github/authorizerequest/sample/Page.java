package io.github.authorizerequest.sample;

import java.util.Map;

import org.springframework.web.servlet.ModelAndView;

/**
 * The page behind each link of the grid.
 */
public final class Page {

	private Page() {
	}

	public static ModelAndView guardedBy(String mechanism, String role) {
		return new ModelAndView("page", Map.of("mechanism", mechanism, "role", role));
	}

}
