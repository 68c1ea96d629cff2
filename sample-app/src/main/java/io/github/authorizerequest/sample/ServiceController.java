package io.github.authorizerequest.sample;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/**
 * Lets each logged-in caller in, and leaves roles to method security on the service.
 */
@Controller
@RequestMapping("/service")
@AuthorizeRequest("isAuthenticated()")
class ServiceController {

	private final PageService service;

	ServiceController(PageService service) {
		this.service = service;
	}

	@GetMapping("/user")
	ModelAndView user() {
		return this.service.forUsers();
	}

	@GetMapping("/manager")
	ModelAndView manager() {
		return this.service.forManagers();
	}

	@GetMapping("/admin")
	ModelAndView admin() {
		return this.service.forAdmins();
	}

}
