package io.github.authorizerequest.sample;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/**
 * Guarded by URL rules. Here permitAll says that the lack of a stricter rule is meant.
 */
@Controller
@RequestMapping("/url")
@AuthorizeRequest("permitAll")
class UrlController {

	@GetMapping("/user")
	ModelAndView user() {
		return Page.guardedBy("a URL rule", "USER");
	}

	@GetMapping("/manager")
	ModelAndView manager() {
		return Page.guardedBy("a URL rule", "MANAGER");
	}

	@GetMapping("/admin")
	ModelAndView admin() {
		return Page.guardedBy("a URL rule", "ADMIN");
	}

}
