package io.github.authorizerequest.secondservlet;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.sample.Page;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.servlet.ModelAndView;

/**
 * Lives in the second servlet's own context, which has no security beans.
 */
@Controller
public class SecondController {

	@AuthorizeRequest("hasRole('MANAGER')")
	@GetMapping("/reports")
	ModelAndView reports() {
		return Page.guardedBy("@AuthorizeRequest in a second DispatcherServlet", "MANAGER");
	}

}
