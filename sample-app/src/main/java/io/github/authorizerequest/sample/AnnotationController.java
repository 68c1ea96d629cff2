package io.github.authorizerequest.sample;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

@Controller
@RequestMapping("/annotation")
class AnnotationController {

	@AuthorizeRequest("hasRole('USER')")
	@GetMapping("/user")
	ModelAndView user() {
		return Page.guardedBy("@AuthorizeRequest", "USER");
	}

	@AuthorizeRequest("hasRole('MANAGER')")
	@GetMapping("/manager")
	ModelAndView manager() {
		return Page.guardedBy("@AuthorizeRequest", "MANAGER");
	}

	@AuthorizeRequest("hasRole('ADMIN')")
	@GetMapping("/admin")
	ModelAndView admin() {
		return Page.guardedBy("@AuthorizeRequest", "ADMIN");
	}

}
